id: coop_scfde_shaper

label: SC-FDE Shaper

category: '[Coop]/AF SC-FDE'

flags: [python]

parameters:
- id: periods
  label: Delay (periods)
  dtype: int
  default: '1'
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
- ${ 1 <= periods <= 500 }
- ${ 2 <= samples_per_symbol <= 8 }

templates:
  imports: from gnuradio import coop
  make: coop.scfde_shaper(periods=${periods}, samples_per_symbol=${samples_per_symbol})

documentation: |
  Shapes a period of two slots: the relay's half, and then the source's own half from Delay
  periods before. A period has 33,024 symbols.

file_format: 1
