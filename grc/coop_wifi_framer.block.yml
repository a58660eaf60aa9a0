# Generated from python/coop/blocks by ./run blocks.
id: coop_wifi_framer
label: Wi-Fi Framer
category: '[Coop]/Stages/Wi-Fi'
flags: [python]
parameters:
- id: rate
  label: Rate
  dtype: enum
  default: mcs11
  options: ['6', '9', '12', '18', '24', '36', '48', '54', mcs0, mcs1, mcs2, mcs3, mcs4, mcs5, mcs6, mcs7, mcs8, mcs9, mcs10, mcs11, mcs12, mcs13, mcs14, mcs15]
  option_labels: ['802.11a, 6 Mbit/s', '802.11a, 9 Mbit/s', '802.11a, 12 Mbit/s', '802.11a, 18 Mbit/s', '802.11a, 24 Mbit/s', '802.11a, 36 Mbit/s', '802.11a, 48 Mbit/s', '802.11a, 54 Mbit/s', '802.11n, MCS 0', '802.11n, MCS 1', '802.11n, MCS 2', '802.11n, MCS 3', '802.11n, MCS 4', '802.11n, MCS 5', '802.11n, MCS 6', '802.11n, MCS 7', '802.11n, MCS 8', '802.11n, MCS 9', '802.11n, MCS 10', '802.11n, MCS 11', '802.11n, MCS 12', '802.11n, MCS 13', '802.11n, MCS 14', '802.11n, MCS 15']
- {id: payload_bytes, label: Payload (bytes), dtype: int, default: '464'}
- {id: frames_per_packet, label: Frames/Packet, dtype: int, default: '1', hide: part}
- id: short_guard
  label: Short Guard
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  hide: part
inputs:
- {label: bytes, domain: stream, dtype: byte}
outputs:
- {label: bits, domain: stream, dtype: byte}
asserts: ['${ 1 <= payload_bytes <= 2296 }', '${ 1 <= frames_per_packet <= 64 }', '${ frames_per_packet == 1 or rate.startswith(''mcs'') }', '${ not short_guard or rate.startswith(''mcs'') }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.wifi_framer(
        rate='${rate}',
        payload_bytes=${payload_bytes},
        frames_per_packet=${frames_per_packet},
        short_guard=${short_guard})
documentation: |-
  Puts bytes into data frames to all stations, and those into Wi-Fi packets.

  Rate: 802.11a's rate in Mbit/s, or 802.11n's MCS. From "802.11n, MCS 8" on there are two streams.

  Payload (bytes): What each frame carries. Its headers and its check add 36 bytes. From 1 to 2,296.

  Frames/Packet: More than one make an aggregate, which needs 802.11n. From 1 to 64.

  Short Guard: 802.11n's guard interval of 400 ns.

  Input bytes: The bytes to send.

  Output bits: Bursts of information bits, one in each byte.
file_format: 1
