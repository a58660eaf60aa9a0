# Generated from python/coop/blocks by ./run blocks.
id: coop_burst_weighter
label: Burst Weighter
category: '[Coop]/Stages/Groups'
flags: [python]
parameters:
- {id: weight, label: Weight, dtype: complex, default: '1'}
- {id: shift, label: Shift, dtype: real, default: '0'}
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
inputs:
- {label: in, domain: stream, dtype: complex}
outputs:
- {label: tx, domain: stream, dtype: complex}
asserts: ['${ -0.5 <= shift <= 0.5 }', '${ 2 <= samples_per_symbol <= 8 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.burst_weighter(
        weight=${weight},
        shift=${shift},
        samples_per_symbol=${samples_per_symbol})
  callbacks: ['set_weight(${weight})', 'set_shift(${shift})']
documentation: |-
  Multiplies each shaped burst by a complex weight, and shifts its carrier. Entries of those names in a burst's tag come before the parameters.

  Weight: The gain at the burst's time.

  Shift: In cycles per symbol. From -0.5 to 0.5.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  These can change while it runs: Weight, Shift.

  Input in: Bursts from a Group Shaper.

  Output tx: Bursts of samples, for a Burst Timer or a Burst Timeline.
file_format: 1
