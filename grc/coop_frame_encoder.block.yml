# Generated from python/coop/blocks by ./run blocks.
id: coop_frame_encoder
label: Frame Encoder
category: '[Coop]/Stages/Transmit'
flags: [python]
inputs:
- {label: bits, domain: stream, dtype: byte}
outputs:
- {label: bits, domain: stream, dtype: byte}
templates: {imports: from gnuradio import coop, make: coop.frame_encoder()}
documentation: |-
  Encodes and interleaves each frame in the code that its burst's tag names. An Iterative Decoder undoes that.

  Input bits: Bursts of information bits, one in each byte.

  Output bits: Bursts of coded bits, one in each byte.
file_format: 1
