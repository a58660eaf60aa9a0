id: coop_periodogram_cfo_estimator

label: Periodogram CFO Estimator

category: '[Coop]/Receive'

flags: [python]

inputs:
- {label: burst, domain: stream, dtype: complex}

outputs:
- {label: burst, domain: stream, dtype: complex}

templates:
  imports: from gnuradio import coop
  make: coop.periodogram_cfo_estimator()

documentation: |
  Sets the tag's carrier offset to the nearest peak of the periodogram of the burst's
  preamble, header and pilots. The Burst Synchronizer does the same, so this is for after
  stages of your own that change the symbols or the estimate.

file_format: 1
