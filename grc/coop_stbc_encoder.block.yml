# Generated from python/coop/blocks by ./run blocks.
id: coop_stbc_encoder
label: STBC Encoder
category: '[Coop]/Stages/Groups'
flags: [python]
inputs:
- {label: in, domain: stream, dtype: complex}
outputs:
- {label: out, domain: stream, dtype: complex}
templates: {imports: from gnuradio import coop, make: coop.stbc_encoder()}
documentation: |-
  Gives the part of a space-time block code for the sender that the burst's tag names. The code is Alamouti's for two senders, or with BPSK a real orthogonal design for up to eight.

  Input in: Bursts from a Symbol Mapper.

  Output out: This sender's symbols, for a Group Shaper.
file_format: 1
