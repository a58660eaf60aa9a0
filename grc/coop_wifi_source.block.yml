# Generated from python/coop/blocks by ./run blocks.
id: coop_wifi_source
label: Wi-Fi Source
category: '[Coop]/Nodes/Wi-Fi'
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
- {id: longest_gap, label: Longest Gap (samples), dtype: int, default: '0', hide: '${ ''none'' if longest_gap else ''part'' }'}
inputs:
- {label: bytes, domain: stream, dtype: byte}
outputs:
- {label: tx, domain: stream, dtype: complex, multiplicity: '${ 2 if rate.startswith(''mcs'') and int(rate[3:]) > 7 else 1 }'}
asserts: ['${ 1 <= payload_bytes <= 2296 }', '${ 1 <= frames_per_packet <= 64 }', '${ 0 <= longest_gap <= 4194304 }', '${ frames_per_packet == 1 or rate.startswith(''mcs'') }', '${ not short_guard or rate.startswith(''mcs'') }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.wifi_source(
        rate='${rate}',
        payload_bytes=${payload_bytes},
        frames_per_packet=${frames_per_packet},
        short_guard=${short_guard})
    self.${id}.set_longest_gap(${longest_gap})
  callbacks: ['set_longest_gap(${longest_gap})']
documentation: |-
  Sends bytes in Wi-Fi data frames, at 20 Msample/s. It does not listen before it sends, so use it only with a simulated channel or a virtual radio.

  Rate: 802.11a's rate in Mbit/s, or 802.11n's MCS. From "802.11n, MCS 8" on there are two streams.

  Payload (bytes): What each frame carries. Its headers and its check add 36 bytes. From 1 to 2,296.

  Frames/Packet: More than one make an aggregate, which needs 802.11n. From 1 to 64.

  Short Guard: 802.11n's guard interval of 400 ns.

  Longest Gap (samples): The longest of the random pauses between bursts, as packet traffic has. From 0 to 4,194,304.

  These can change while it runs: Longest Gap (samples).

  Input bytes: The bytes to send.

  Output tx: One antenna's samples, for a Radio Channel.
file_format: 1
