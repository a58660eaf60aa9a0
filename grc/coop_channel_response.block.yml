# Generated from python/coop/blocks by ./run blocks.
id: coop_channel_response
label: Channel Response
category: '[Coop]/Probes'
flags: [python]
parameters:
- {id: antennas, label: Antennas, dtype: int, default: '2', hide: part}
- {id: points, label: Points, dtype: int, default: '256', hide: part}
inputs:
- {label: sym, domain: stream, dtype: complex}
outputs:
- {label: dB, domain: stream, dtype: float, multiplicity: '${ antennas }', vlen: '${ points }'}
asserts: ['${ 1 <= antennas <= 4 }', '${ 2 <= points <= 4096 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.channel_response(
        antennas=${antennas},
        points=${points})
documentation: |-
  Gives the channel's gain across frequency, against the burst's mean power. A single carrier gives a flat line.

  Antennas: The number of transmit antennas. From 1 to 4.

  Points: The frequencies, from minus to plus half the sample rate. From 2 to 4,096.

  Input sym: A burst's data symbols with their channel, from a Channel Estimator.

  Output dB: An antenna's gains for each burst. Each vector comes twice, since a Vector Sink draws only the second.
file_format: 1
