# Generated from python/coop/blocks by ./run blocks.
id: coop_group_shaper
label: Group Shaper
category: '[Coop]/Stages/Groups'
flags: [python]
parameters:
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
- {id: beacons, label: Beacons, dtype: int, default: '0'}
- {id: trailers, label: Beacons After Each, dtype: int, default: '0', hide: part}
- {id: first_beacons, label: First Beacons, dtype: int, default: '0', hide: part}
inputs:
- {label: in, domain: stream, dtype: complex}
- {id: feedback, domain: message, optional: true}
outputs:
- {label: tx, domain: stream, dtype: complex}
asserts: ['${ 2 <= samples_per_symbol <= 8 }', '${ 0 <= beacons <= 1000 }', '${ 0 <= trailers <= 1000 }', '${ 0 <= first_beacons <= 1000 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.group_shaper(
        samples_per_symbol=${samples_per_symbol},
        beacons=${beacons},
        trailers=${trailers},
        first_beacons=${first_beacons})
documentation: |-
  Adds one single-antenna sender's preamble, header and pilots, and shapes the pulses. It can also send beacons: bursts without data, from which other senders learn its timing.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Beacons: Those before the first burst, and again after each pause. From 0 to 1,000.

  Beacons After Each: Those after each burst, which push it through the receivers' buffers. From 0 to 1,000.

  First Beacons: Further ones at the start, during which followers measure their delays. From 0 to 1,000.

  Input in: Bursts of data symbols.

  Input feedback: The receiver's estimates of the carrier offsets. With these, the sender corrects its carrier.

  Output tx: Bursts of samples, for a Burst Timer or a Burst Timeline.
file_format: 1
