# Generated from python/coop/blocks by ./run blocks.
id: coop_scfde_shaper
label: SC-FDE Shaper
category: '[Coop]/Stages/AF SC-FDE'
flags: [python]
parameters:
- {id: periods, label: Delay (periods), dtype: int, default: '1'}
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
inputs:
- {label: in, domain: stream, dtype: complex}
outputs:
- {label: out, domain: stream, dtype: complex}
asserts: ['${ 1 <= periods <= 500 }', '${ 2 <= samples_per_symbol <= 8 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.scfde_shaper(
        periods=${periods},
        samples_per_symbol=${samples_per_symbol})
documentation: |-
  Shapes the source's two slots of a period: the relay's half of the code, and its own half of an earlier burst.

  Delay (periods): How long source and relay hold a burst, in periods of 33,024 symbols. The two must agree. From 1 to 500.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Input in: Both halves, from a Time-Reversal Encoder.

  Output out: Bursts of samples, for a Burst Timer or a Burst Timeline.
file_format: 1
