id: coop_viterbi_decoder

label: Viterbi Decoder

category: '[Coop]/Receive'

flags: [python]

inputs:
- {label: llr, domain: stream, dtype: float}

outputs:
- {label: bits, domain: stream, dtype: byte}

templates:
  imports: from gnuradio import coop
  make: coop.viterbi_decoder()

documentation: |
  Soft Viterbi decoding of each frame, from LLRs ln P(0)/P(1) on any scale.

file_format: 1
