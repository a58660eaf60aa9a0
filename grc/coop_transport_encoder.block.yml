# Generated from python/coop/blocks by ./run blocks.
id: coop_transport_encoder
label: Transport Encoder
category: '[Coop]/Stages/AF SC-FDE'
flags: [python]
inputs:
- {label: in, domain: stream, dtype: byte}
outputs:
- {label: out, domain: stream, dtype: byte}
templates: {imports: from gnuradio import coop, make: coop.transport_encoder()}
documentation: |-
  Encodes each frame of 9,144 bits as an LTE transport block: CRCs, two code blocks, the turbo code at rate 3/4, and an interleaver. The Burst Framer needs the structure of LTE blocks.

  Input in: Bursts of information bits, one in each byte.

  Output out: Bursts of coded bits, one in each byte.
file_format: 1
