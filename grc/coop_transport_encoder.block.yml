id: coop_transport_encoder

label: Transport Encoder

category: '[Coop]/AF SC-FDE'

flags: [python]

inputs:
- {label: in, domain: stream, dtype: byte}

outputs:
- {label: out, domain: stream, dtype: byte}

templates:
  imports: from gnuradio import coop
  make: coop.transport_encoder()

documentation: |
  Takes each frame of 9,144 bits as an LTE transport block: CRCs, two code blocks, the turbo
  code at rate 3/4, and an interleaver across the TTI. Set the Burst Framer's structure to LTE
  blocks.

file_format: 1
