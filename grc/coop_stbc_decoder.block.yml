# Generated from python/coop/blocks by ./run blocks.
id: coop_stbc_decoder
label: STBC Decoder
category: '[Coop]/Stages/Groups'
flags: [python]
parameters:
- id: detector
  label: Detector
  dtype: enum
  default: ml
  options: [ml, conventional, zf, mmse]
  option_labels: [ML, Conventional, ZF, MMSE]
inputs:
- {label: in, domain: stream, dtype: complex}
outputs:
- {label: llr, domain: stream, dtype: float}
- {label: sym, domain: stream, dtype: complex, optional: true}
templates:
  imports: from gnuradio import coop
  make: |-
    coop.stbc_decoder(
        detector='${detector}')
documentation: |-
  Detects a space-time block code whose senders' offsets make its symbols interfere. With more than two senders, MMSE takes the place of ML.

  Detector: "ML" makes the fewest errors. "Conventional" is Alamouti's combiner, which ignores the offsets' interference. "ZF" and "MMSE" are linear.

  Input in: Bursts from a Multi-Offset Estimator.

  Output llr: An LLR, ln(P(0) / P(1)), for each coded bit.

  Output sym: The detected symbols, for a constellation display.
file_format: 1
