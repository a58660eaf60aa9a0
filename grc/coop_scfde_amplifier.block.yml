# Generated from python/coop/blocks by ./run blocks.
id: coop_scfde_amplifier
label: SC-FDE Amplifier
category: '[Coop]/Stages/AF SC-FDE'
flags: [python]
parameters:
- {id: periods, label: Delay (periods), dtype: int, default: '1'}
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
- {id: loop_delay, label: Loop Delay, dtype: raw, default: None, hide: part}
inputs:
- {label: in, domain: stream, dtype: complex}
outputs:
- {label: out, domain: stream, dtype: complex}
asserts: ['${ 1 <= periods <= 500 }', '${ 2 <= samples_per_symbol <= 8 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.scfde_amplifier(
        periods=${periods},
        samples_per_symbol=${samples_per_symbol},
        loop_delay=${loop_delay})
documentation: |-
  Scales a burst to full power, gives it a new preamble and header, and times it for the slot that source and relay share.

  Delay (periods): How long source and relay hold a burst, in periods of 33,024 symbols. The two must agree. From 1 to 500.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Loop Delay: A Loop Delay on a radio, by which the node sends earlier. None in a simulation.

  Input in: A burst's samples, from an SC-FDE Synchronizer.

  Output out: Bursts of samples, for a Burst Timer or a Burst Timeline.
file_format: 1
