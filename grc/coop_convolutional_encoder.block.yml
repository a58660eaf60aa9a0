# Generated from python/coop/blocks by ./run blocks.
id: coop_convolutional_encoder
label: Convolutional Encoder
category: '[Coop]/Stages/Transmit'
flags: [python]
inputs:
- {label: bits, domain: stream, dtype: byte}
outputs:
- {label: bits, domain: stream, dtype: byte}
templates: {imports: from gnuradio import coop, make: coop.convolutional_encoder()}
documentation: |-
  Encodes each frame with the rate-1/2 code whose octal generators are 133 and 171, and six tail bits.

  Input bits: Bursts of information bits, one in each byte.

  Output bits: Bursts of coded bits, one in each byte.
file_format: 1
