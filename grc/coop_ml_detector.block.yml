id: coop_ml_detector

label: ML Detector

category: '[Coop]/Receive'

flags: [python]

parameters:
- id: inputs
  label: Receivers
  dtype: int
  default: '2'

inputs:
- {label: sym, domain: stream, dtype: complex, multiplicity: '${inputs}'}

outputs:
- {label: llr, domain: stream, dtype: float}

asserts:
- ${ 1 <= inputs <= 8 }

templates:
  imports: from gnuradio import coop
  make: coop.ml_detector(inputs=${inputs})

documentation: |
  Exact max-log ML detection of two streams, giving LLRs ln P(0)/P(1). It lines its inputs
  up by burst number, weighs each by its noise and compression noise, and uses whichever
  have the burst. Connect the node's own symbols to the first input.

file_format: 1
