id: coop_delay_meter

label: Delay Meter

category: '[Coop]/Radios'

flags: [python]

parameters:
- id: clock
  label: Radio Clock
  dtype: raw
  default: clock
- id: symbol_rate
  label: Symbol Rate (Hz)
  dtype: real
  default: 1e6
- id: burst_symbols
  label: Burst (symbols)
  dtype: int
  default: '0'
  hide: part

inputs:
- {label: bytes, domain: stream, dtype: byte}

asserts:
- ${ 1 <= symbol_rate <= 1e9 }
- ${ 0 <= burst_symbols <= 1e9 }

templates:
  imports: from gnuradio import coop
  make: |-
    coop.delay_meter(
        clock=${clock},
        symbol_rate=${symbol_rate},
        burst_symbols=${burst_symbols})

documentation: |
  Takes a destination's bytes, and measures how long after their burst's last sample they
  come. Read it with a Function Probe on quantile(0.5) or quantile(0.99), which give seconds.
  With a Burst of 0 it takes the length from the header.

file_format: 1
