# Generated from python/coop/blocks by ./run blocks.
id: coop_radio_sink
label: Radio Sink
category: '[Coop]/Radios'
flags: [throttle, python]
parameters:
- {id: radio, label: Radio, dtype: raw, default: usrp}
- {id: channels, label: Channels, dtype: int, default: '1', hide: part}
inputs:
- {label: in, domain: stream, dtype: complex, multiplicity: '${ channels }'}
outputs:
- {id: async_msgs, domain: message, optional: true}
asserts: ['${ 1 <= channels <= 4 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.radio_sink(
        radio=${radio},
        channels=${channels})
documentation: |-
  Sends through a Radio.

  Radio: A Radio.

  Channels: The radio's transmit channels. From 1 to 4.

  Input in: From a Burst Timer whose Settle is above 0.

  Output async_msgs: Its reports of underflows and late bursts.
file_format: 1
