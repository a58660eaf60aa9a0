id: coop_bit_interleaver

label: Bit Interleaver

category: '[Coop]/Transmit'

flags: [python]

inputs:
- {label: bits, domain: stream, dtype: byte}

outputs:
- {label: bits, domain: stream, dtype: byte}

templates:
  imports: from gnuradio import coop
  make: coop.bit_interleaver()

documentation: |
  Permutes the coded bits of each frame, by a fixed pseudo-random permutation.

file_format: 1
