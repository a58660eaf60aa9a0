# Generated from python/coop/blocks by ./run blocks.
id: coop_viterbi_decoder
label: Viterbi Decoder
category: '[Coop]/Stages/Receive'
flags: [python]
inputs:
- {label: llr, domain: stream, dtype: float}
outputs:
- {label: bits, domain: stream, dtype: byte}
templates: {imports: from gnuradio import coop, make: coop.viterbi_decoder()}
documentation: |-
  Decodes the frames of a Convolutional Encoder, from LLRs on any scale.

  Input llr: An LLR, ln(P(0) / P(1)), for each coded bit.

  Output bits: The decoded bits, for a Burst Deframer.
file_format: 1
