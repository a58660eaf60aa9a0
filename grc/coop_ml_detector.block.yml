# Generated from python/coop/blocks by ./run blocks.
id: coop_ml_detector
label: ML Detector
category: '[Coop]/Stages/Virtual MIMO Receive'
flags: [python]
parameters:
- {id: inputs, label: Receivers, dtype: int, default: '2'}
inputs:
- {label: sym, domain: stream, dtype: complex, multiplicity: '${ inputs }'}
outputs:
- {label: llr, domain: stream, dtype: float}
asserts: ['${ 1 <= inputs <= 8 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.ml_detector(
        inputs=${inputs})
documentation: |-
  Separates the streams by max-log maximum likelihood. It lines its inputs up, weights each by its thermal and quantisation noise, and uses those that have the burst.

  Receivers: The number of receivers, with the destination. From 1 to 8.

  Input sym: A receiver's data symbols: first the destination's own, and then those of each Conference Unpacker.

  Output llr: An LLR, ln(P(0) / P(1)), for each coded bit.
file_format: 1
