id: coop_scfde_synchronizer

label: SC-FDE Synchronizer

category: '[Coop]/AF SC-FDE'

flags: [python]

parameters:
- id: bursts
  label: Bursts
  dtype: enum
  default: cooperate
  options:
  - cooperate
  - listen
  option_labels:
  - For the destination
  - For the relay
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
  make: coop.scfde_synchronizer(bursts='${bursts}', samples_per_symbol=${samples_per_symbol})

documentation: |
  Finds bursts through multipath, reads their headers and carrier offsets, and gives their
  samples as they came.

file_format: 1
