# Generated from python/coop/blocks by ./run blocks.
id: coop_bit_interleaver
label: Bit Interleaver
category: '[Coop]/Stages/Transmit'
flags: [python]
inputs:
- {label: bits, domain: stream, dtype: byte}
outputs:
- {label: bits, domain: stream, dtype: byte}
templates: {imports: from gnuradio import coop, make: coop.bit_interleaver()}
documentation: |-
  Shuffles the coded bits of each frame in a fixed pseudo-random order.

  Input bits: Bursts of coded bits, one in each byte.

  Output bits: Bursts of coded bits, one in each byte.
file_format: 1
