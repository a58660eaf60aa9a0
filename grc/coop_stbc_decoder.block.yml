id: coop_stbc_decoder

label: STBC Decoder

category: '[Coop]/Groups'

flags: [python]

parameters:
- id: detector
  label: Detector
  dtype: enum
  default: ml
  options:
  - ml
  - conventional
  - zf
  - mmse
  option_labels:
  - ML
  - Conventional
  - ZF
  - MMSE

inputs:
- {label: in, domain: stream, dtype: complex}

outputs:
- {label: llr, domain: stream, dtype: float}
- {label: sym, domain: stream, dtype: complex, optional: true}

templates:
  imports: from gnuradio import coop
  make: coop.stbc_decoder(detector='${detector}')

documentation: |
  Detects a group's block code while each sender turns with its own offset, and gives LLRs
  and the symbols to show. With more than two senders, ML becomes MMSE.

file_format: 1
