id: coop_cluster_detector

label: Cluster Detector

category: '[Coop]/Groups'

flags: [python]

parameters:
- id: estimator
  label: Estimator
  dtype: enum
  default: tracking
  options:
  - tracking
  - iterative
  - single-pass
  - none
  option_labels:
  - Tracking
  - Iterative
  - Single pass
  - None

inputs:
- {label: in, domain: stream, dtype: complex}

outputs:
- {label: llrs, domain: stream, dtype: float}
- {label: symbols, domain: stream, dtype: complex, optional: true}

templates:
  imports: from gnuradio import coop
  make: coop.cluster_detector(estimator='${estimator}')

documentation: |
  Takes a group's BPSK bursts from a Burst Synchronizer, estimates each sender's gain and
  offset, and detects by MMSE. Tracking fits them again with soft decisions on the data.

file_format: 1
