# Generated from python/coop/blocks by ./run blocks.
id: coop_radio
label: Radio
category: '[Coop]/Radios'
flags: [show_id, python]
parameters:
- {id: device, label: Device, dtype: string, default: ''}
- {id: carrier, label: Carrier (Hz), dtype: raw, default: None}
- {id: sample_rate, label: Sample Rate (Hz), dtype: real, default: 1.92e6}
- id: receives
  label: Receives
  dtype: bool
  default: 'True'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  hide: part
- {id: receive_gain, label: Receive Gain (dB), dtype: raw, default: None, hide: '${ ''all'' if not (receives) else ''part'' }'}
- {id: receive_antenna, label: Receive Antenna, dtype: string, default: '', hide: '${ ''all'' if not (receives) else ''part'' }'}
- {id: transmit_channels, label: Transmit Channels, dtype: int, default: '0', hide: part}
- {id: transmit_gain, label: Transmit Gain (dB), dtype: raw, default: None, hide: '${ ''all'' if not (transmit_channels > 0) else ''part'' }'}
- {id: transmit_antenna, label: Transmit Antenna, dtype: string, default: '', hide: '${ ''all'' if not (transmit_channels > 0) else ''part'' }'}
- {id: clock_source, label: Clock Source, dtype: string, default: internal, hide: part}
- {id: time_source, label: Time Source, dtype: string, default: '', hide: part}
value: ${ 'radio' }
asserts: ['${ 10000 <= sample_rate <= 1000000000 }', '${ 0 <= transmit_channels <= 4 }']
templates:
  imports: from gnuradio import coop
  var_make: |-
    self.${id} = ${id} = coop.radio(
        device=${device},
        carrier=${carrier},
        sample_rate=${sample_rate},
        receives=${receives},
        receive_gain=${receive_gain},
        receive_antenna=${receive_antenna},
        transmit_channels=${transmit_channels},
        transmit_gain=${transmit_gain},
        transmit_antenna=${transmit_antenna},
        clock_source=${clock_source},
        time_source=${time_source})
  callbacks: ['set_carrier(${carrier})', 'set_receive_gain(${receive_gain})', 'set_transmit_gain(${transmit_gain})']
documentation: |-
  Opens a radio and sets it up as a testbed does, with the buffers, master clock, filters and LO offset that suit it. A setting that it does not take is an error. One that only receives, and lacks the rate, gets a higher one and is resampled.

  Device: UHD's device arguments, or for a receiver SoapySDR's, which name a driver.

  Carrier (Hz): A frequency that you may use.

  Sample Rate (Hz): The nodes' rate. From 10,000 to 1e+09.

  Receives: Whether it has a Radio Source.

  Receive Gain (dB): Or None for its own.

  Receive Antenna: Such as RX2.

  Transmit Channels: Those of its Radio Sink. From 0 to 4.

  Transmit Gain (dB): There is no default.

  Transmit Antenna: Such as TX/RX.

  Clock Source: internal, external, gpsdo or mimo.

  Time Source: The same, or empty for the radio's own.

  These can change while it runs: Carrier (Hz), Receive Gain (dB), Transmit Gain (dB).
file_format: 1
