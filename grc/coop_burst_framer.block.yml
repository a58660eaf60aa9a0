# Generated from python/coop/blocks by ./run blocks.
id: coop_burst_framer
label: Burst Framer
category: '[Coop]/Stages/Transmit'
flags: [python]
parameters:
- id: modulation
  label: Modulation
  dtype: enum
  default: qpsk
  options: [bpsk, qpsk, 8psk, 16qam, 64qam]
  option_labels: [BPSK, QPSK, 8PSK, 16QAM, 64QAM]
  hide: ${ 'all' if not (transmit == 'spatial') else 'none' }
- id: transmit
  label: Transmit
  dtype: enum
  default: spatial
  options: [spatial, alamouti]
  option_labels: [A stream from each antenna, Alamouti's code]
  hide: ${ 'none' if transmit == 'alamouti' else 'part' }
- id: alamouti_modulation
  label: Modulation
  dtype: enum
  default: 16qam
  options: [bpsk, qpsk, 8psk, 16qam, 64qam, 256qam]
  option_labels: [BPSK, QPSK, 8PSK, 16QAM, 64QAM, 256QAM]
  hide: ${ 'all' if not (transmit == 'alamouti') else 'none' }
- {id: frames_per_burst, label: Frames/Burst, dtype: int, default: '8', hide: '${ ''all'' if not (structure != ''listen'') else ''part'' }'}
- {id: frame_symbols, label: Symbols/Frame, dtype: int, default: '196', hide: '${ ''all'' if not (structure != ''listen'') else ''part'' }'}
- id: structure
  label: Structure
  dtype: enum
  default: mimo
  options: [mimo, group, single, listen]
  option_labels: [Two antennas, Group of senders, 'Single antenna, turbo', LTE blocks]
  hide: part
- {id: senders, label: Senders, dtype: int, default: '1', hide: '${ ''all'' if not (structure == ''group'') else ''none'' }'}
- {id: antennas, label: Antennas, dtype: int, default: '2', hide: '${ ''all'' if not (structure == ''mimo'') else ''part'' }'}
- id: waveform
  label: Waveform
  dtype: enum
  default: single-carrier
  options: [single-carrier, ofdm]
  option_labels: [Single carrier, OFDM]
  hide: ${ 'none' if waveform == 'ofdm' else 'part' }
- {id: fft_size, label: FFT Size (samples), dtype: int, default: '512', hide: '${ ''all'' if not (waveform == ''ofdm'') else ''part'' }'}
- {id: cyclic_prefix, label: Cyclic Prefix (samples), dtype: int, default: '64', hide: '${ ''all'' if not (waveform == ''ofdm'') else ''part'' }'}
- id: code
  label: Code
  dtype: enum
  default: convolutional
  options: [convolutional, turbo, ldpc]
  option_labels: [Convolutional, Turbo, LDPC]
  hide: ${ 'none' if code != 'convolutional' else 'part' }
- id: code_rate
  label: Code Rate
  dtype: enum
  default: 1/2
  options: [1/2, 1/3, 2/3, 3/4, 5/6]
  option_labels: [1/2, 1/3, 2/3, 3/4, 5/6]
  hide: ${ 'all' if not (code != 'convolutional') else 'none' }
- {id: users, label: Users, dtype: int, default: '1', hide: '${ ''none'' if users > 1 else ''part'' }'}
- {id: user, label: User, dtype: int, default: '0', hide: '${ ''all'' if not (users > 1) else ''none'' if user else ''part'' }'}
- {id: network_id, label: Network ID, dtype: int, default: '0', hide: '${ ''none'' if network_id else ''part'' }'}
inputs:
- {label: bytes, domain: stream, dtype: byte}
outputs:
- {label: bits, domain: stream, dtype: byte}
asserts: ['${ 1 <= frames_per_burst <= 64 }', '${ 8 <= frame_symbols <= 8191 }', '${ 1 <= antennas <= 4 }', '${ 128 <= fft_size <= 4096 }', '${ 8 <= cyclic_prefix <= 1024 }', '${ 1 <= users <= 4 }', '${ 0 <= user <= 3 }', '${ 0 <= network_id <= 65535 }', '${ 1 <= senders <= (1 if structure != ''group'' else 8 if modulation == ''bpsk'' else 2) }', '${ antennas == 2 or structure == ''mimo'' }', '${ transmit != ''alamouti'' or (structure == ''mimo'' and antennas == 2 and frame_symbols % 2 == 0) }', '${ waveform != ''ofdm'' or (structure in (''mimo'', ''group'') and senders <= 2) }', '${ fft_size & (fft_size - 1) == 0 }', '${ cyclic_prefix <= fft_size // 4 and cyclic_prefix % 2 == 0 }', '${ code == ''convolutional'' or structure == ''mimo'' }', '${ users == 1 or (structure == ''mimo'' and waveform == ''ofdm'') }', '${ user < users }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.burst_framer(
        modulation='${alamouti_modulation if transmit == 'alamouti' else modulation}',
        frames_per_burst=${"coop.dsp.bits_per_symbol('%s')" % modulation if structure == 'listen' else frames_per_burst},
        frame_symbols=${'12288 // ' + "coop.dsp.bits_per_symbol('%s')" % modulation if structure == 'listen' else frame_symbols},
        structure='${structure}',
        senders=${senders},
        antennas=${antennas},
        fft_size=${fft_size if waveform == 'ofdm' else 0},
        cyclic_prefix=${cyclic_prefix if waveform == 'ofdm' else 0},
        alamouti=${transmit == 'alamouti'},
        code='${code}',
        code_rate='${"1/2" if code == "convolutional" else code_rate}',
        users=${users},
        user=${user})
    self.${id}.set_network_id(${network_id})
  callbacks: ['set_network_id(${network_id})']
documentation: |-
  Cuts bytes into scrambled frames with a 32-bit CRC, and groups those into numbered bursts. Later blocks read the format from a tag on a burst's first item. Zeros fill the last frame.

  Modulation: The data's constellation.

  Transmit: "A stream from each antenna" needs a relay's help. The destination decodes "Alamouti's code" alone, which is the baseline for what a relay gains.

  Frames/Burst: The frames in a burst. The usual number is 8, or 64 with OFDM. From 1 to 64.

  Symbols/Frame: A frame's length on each antenna. On two antennas, 196 symbols carry 44 bytes with QPSK and 93 with 16QAM. From 8 to 8,191.

  Structure: "Two antennas" is for virtual MIMO, "Group of senders" for Alamouti and clusters, "Single antenna, turbo" for quantize-and-forward, and "LTE blocks" for SC-FDE, whose frames are fixed.

  Senders: The nodes that send together: up to 2, or with BPSK 8.

  Antennas: The number of transmit antennas. From 1 to 4.

  Waveform: "Single carrier", or "OFDM" for a channel with echoes. All nodes must agree.

  FFT Size (samples): OFDM's FFT size, a power of two. About three quarters of the subcarriers are used. In Python, 0 is a single carrier. From 128 to 4,096.

  Cyclic Prefix (samples): OFDM's cyclic prefix, which must outlast the echoes. It is even, and at most a quarter of the FFT. From 8 to 1,024.

  Code: Each frame's code: the (133, 171) "Convolutional" code, LTE's "Turbo" code or 5G's "LDPC".

  Code Rate: The rate of the turbo or LDPC code. Rate control chooses its own.

  Users: The single-antenna sources that send at once. From 1 to 4.

  User: Which of the users this is for, from 0. From 0 to 3.

  Network ID: The identity of this network. Receivers ignore the bursts of any other, so give each network on one channel its own. From 0 to 65,535.

  These can change while it runs: Network ID.

  Input bytes: The bytes to send.

  Output bits: Bursts of information bits, one in each byte.
file_format: 1
