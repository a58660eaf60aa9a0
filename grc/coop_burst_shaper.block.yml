# Generated from python/coop/blocks by ./run blocks.
id: coop_burst_shaper
label: Burst Shaper
category: '[Coop]/Stages/Transmit'
flags: [python]
parameters:
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
- {id: antennas, label: Antennas, dtype: int, default: '2', hide: part}
inputs:
- {label: sym, domain: stream, dtype: complex}
outputs:
- {label: tx, domain: stream, dtype: complex, multiplicity: '${ antennas }'}
asserts: ['${ 2 <= samples_per_symbol <= 8 }', '${ 1 <= antennas <= 4 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.burst_shaper(
        samples_per_symbol=${samples_per_symbol},
        antennas=${antennas})
documentation: |-
  Adds a preamble, a header and pilots, and shapes OFDM symbols or root-raised-cosine pulses with a roll-off of 0.35. Each antenna's mean power is 12 dB below full scale.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Antennas: As many as the Burst Framer has. From 1 to 4.

  Input sym: Bursts from a Symbol Mapper.

  Output tx: One antenna's samples.
file_format: 1
