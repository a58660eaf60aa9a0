id: coop_scfde_sampler

label: SC-FDE Sampler

category: '[Coop]/AF SC-FDE'

flags: [python]

parameters:
- id: samples_per_symbol
  label: Samples/Symbol
  dtype: int
  default: '2'
  hide: part

inputs:
- {label: in, domain: stream, dtype: complex}

outputs:
- {label: out, domain: stream, dtype: complex}

asserts:
- ${ 2 <= samples_per_symbol <= 8 }

templates:
  imports: from gnuradio import coop
  make: coop.scfde_sampler(samples_per_symbol=${samples_per_symbol})

documentation: |
  Takes a burst's 28 blocks at one sample a symbol. It removes DC and the common carrier
  offset, places the window, and follows clock drift.

file_format: 1
