# Generated from python/coop/blocks by ./run blocks.
id: coop_periodogram_cfo_estimator
label: Periodogram CFO Estimator
category: '[Coop]/Stages/Virtual MIMO Receive'
flags: [python]
inputs:
- {label: burst, domain: stream, dtype: complex}
outputs:
- {label: burst, domain: stream, dtype: complex}
templates: {imports: from gnuradio import coop, make: coop.periodogram_cfo_estimator()}
documentation: |-
  Takes the nearest peak in the spectrum of a burst's known symbols as its CFO. A Burst Synchronizer does the same, so this is needed only after a block that changes the symbols or the estimate.

  Input burst: Every symbol of a burst, from a Burst Synchronizer.

  Output burst: The same burst, with the estimate in its tag.
file_format: 1
