# Generated from python/coop/blocks by ./run blocks.
id: coop_burst_turbo_encoder
label: Burst Turbo Encoder
category: '[Coop]/Stages/Quantize-Forward'
flags: [python]
inputs:
- {label: bits, domain: stream, dtype: byte}
outputs:
- {label: bits, domain: stream, dtype: byte}
templates: {imports: from gnuradio import coop, make: coop.burst_turbo_encoder()}
documentation: |-
  Encodes each frame of 1,024 bits as 1,536 with the link's turbo code, and interleaves those. The Burst Framer needs the structure for a single antenna.

  Input bits: Bursts of information bits, one in each byte.

  Output bits: Bursts of coded bits, one in each byte.
file_format: 1
