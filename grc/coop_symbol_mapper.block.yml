id: coop_symbol_mapper

label: Symbol Mapper

category: '[Coop]/Transmit'

flags: [python]

inputs:
- {label: bits, domain: stream, dtype: byte}

outputs:
- {label: sym, domain: stream, dtype: complex}

templates:
  imports: from gnuradio import coop
  make: coop.symbol_mapper()

documentation: |
  Gray-maps coded bits to symbols of unit energy, for the two antennas in turn.

file_format: 1
