# Generated from python/coop/blocks by ./run blocks.
id: coop_symbol_mapper
label: Symbol Mapper
category: '[Coop]/Stages/Transmit'
flags: [python]
inputs:
- {label: bits, domain: stream, dtype: byte}
outputs:
- {label: sym, domain: stream, dtype: complex}
templates: {imports: from gnuradio import coop, make: coop.symbol_mapper()}
documentation: |-
  Gray-maps bits to points of unit mean energy, in the modulation of the burst's tag.

  Input bits: Bursts of coded bits, one in each byte.

  Output sym: The symbols. Successive ones belong to successive antennas.
file_format: 1
