# Generated from python/coop/blocks by ./run blocks.
id: coop_cluster_detector
label: Cluster Detector
category: '[Coop]/Stages/Groups'
flags: [python]
parameters:
- id: estimator
  label: Estimator
  dtype: enum
  default: tracking
  options: [tracking, iterative, single-pass, none]
  option_labels: [Tracking, Iterative, Single pass, None]
inputs:
- {label: in, domain: stream, dtype: complex}
outputs:
- {label: llrs, domain: stream, dtype: float}
- {label: symbols, domain: stream, dtype: complex, optional: true}
templates:
  imports: from gnuradio import coop
  make: |-
    coop.cluster_detector(
        estimator='${estimator}')
documentation: |-
  Estimates the gain and the offset of each sender of a BPSK burst, and separates the symbols by MMSE detection.

  Estimator: "Tracking" fits each sender's gain and offset to the pilots, and then to the data. "Single pass" takes the peak of each periodogram, and "Iterative" repeats that with the others subtracted: those are the paper's, and suit only very short packets. "None" takes the offsets to be 0.

  Input in: Every symbol of a burst, from a Burst Synchronizer.

  Output llrs: An LLR, ln(P(0) / P(1)), for each coded bit.

  Output symbols: The symbols as this node alone detects them. They are real, so show a histogram.
file_format: 1
