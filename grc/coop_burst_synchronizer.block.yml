id: coop_burst_synchronizer

label: Burst Synchronizer

category: '[Coop]/Receive'

flags: [python]

parameters:
- id: samples_per_symbol
  label: Samples/Symbol
  dtype: int
  default: '2'
  hide: part

inputs:
- {label: rx, domain: stream, dtype: complex}

outputs:
- {label: burst, domain: stream, dtype: complex}

asserts:
- ${ 2 <= samples_per_symbol <= 8 }

templates:
  imports: from gnuradio import coop
  make: coop.burst_synchronizer(samples_per_symbol=${samples_per_symbol})

documentation: |
  Finds bursts in one antenna's samples, reads their headers, and recovers every symbol at
  the right instant, free of DC and at unit power. It takes carrier offsets up to 0.055
  cycles a symbol and clock drift up to 200 ppm.

  The offset stays in the symbols, with its periodogram estimate in the tag. Follow this
  block with a Channel Estimator, or first with another CFO estimator.

file_format: 1
