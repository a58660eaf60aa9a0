# Generated from python/coop/blocks by ./run blocks.
id: coop_copy_unpacker
label: Copy Unpacker
category: '[Coop]/Stages/Groups'
flags: [python]
inputs:
- {label: msg, domain: stream, dtype: byte}
outputs:
- {label: llr, domain: stream, dtype: float}
templates: {imports: from gnuradio import coop, make: coop.copy_unpacker()}
documentation: |-
  Undoes a Copy Packer, at the destination.

  Input msg: Conference messages.

  Output llr: An LLR, ln(P(0) / P(1)), for each coded bit.
file_format: 1
