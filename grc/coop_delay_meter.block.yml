# Generated from python/coop/blocks by ./run blocks.
id: coop_delay_meter
label: Delay Meter
category: '[Coop]/Probes'
flags: [python]
parameters:
- {id: clock, label: Radio Clock, dtype: raw, default: clock}
- {id: symbol_rate, label: Symbol Rate (Hz), dtype: real, default: 1e6}
- {id: burst_symbols, label: Burst (symbols), dtype: int, default: '0', hide: part}
inputs:
- {label: bytes, domain: stream, dtype: byte}
asserts: ['${ 1 <= symbol_rate <= 1000000000 }', '${ 0 <= burst_symbols <= 1000000000 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.delay_meter(
        clock=${clock},
        symbol_rate=${symbol_rate},
        burst_symbols=${burst_symbols})
documentation: |-
  Measures the time from a burst's last sample until its bytes come out. Call quantile(0.5) or quantile(0.99) from a Function Probe, for seconds.

  Radio Clock: A Radio Clock.

  Symbol Rate (Hz): The radio's symbol rate. From 1 to 1e+09.

  Burst (symbols): A burst's length, or 0 to take it from each header. From 0 to 1e+09.

  Input bytes: A destination's bytes.
file_format: 1
