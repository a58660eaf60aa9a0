# Generated from python/coop/blocks by ./run blocks.
id: coop_virtual_mimo_source
label: Virtual MIMO Source
category: '[Coop]/Nodes/Virtual MIMO'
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
- {id: frames_per_burst, label: Frames/Burst, dtype: int, default: '8', hide: '${ ''all'' if not (waveform != ''ofdm'') else ''part'' }'}
- {id: frame_symbols, label: Symbols/Frame, dtype: int, default: '196', hide: part}
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
- {id: antennas, label: Antennas, dtype: int, default: '2', hide: part}
- id: waveform
  label: Waveform
  dtype: enum
  default: single-carrier
  options: [single-carrier, ofdm]
  option_labels: [Single carrier, OFDM]
  hide: ${ 'none' if waveform == 'ofdm' else 'part' }
- {id: fft_size, label: FFT Size (samples), dtype: int, default: '512', hide: '${ ''all'' if not (waveform == ''ofdm'') else ''part'' }'}
- {id: cyclic_prefix, label: Cyclic Prefix (samples), dtype: int, default: '64', hide: '${ ''all'' if not (waveform == ''ofdm'') else ''part'' }'}
- {id: ofdm_frames, label: Frames/Burst, dtype: int, default: '64', hide: '${ ''all'' if not (waveform == ''ofdm'') else ''part'' }'}
- {id: feedback, label: Feedback, dtype: raw, default: None, hide: '${ ''none'' if feedback else ''part'' }'}
- {id: longest_gap, label: Longest Gap (samples), dtype: int, default: '0', hide: '${ ''none'' if longest_gap else ''part'' }'}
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
- {id: network_id, label: Network ID, dtype: int, default: '0', hide: '${ ''none'' if network_id else ''part'' }'}
inputs:
- {label: bytes, domain: stream, dtype: byte}
outputs:
- {label: tx, domain: stream, dtype: complex, multiplicity: '${ antennas }'}
asserts: ['${ 1 <= frames_per_burst <= 64 }', '${ 8 <= frame_symbols <= 8191 }', '${ 2 <= samples_per_symbol <= 8 }', '${ 1 <= antennas <= 4 }', '${ 128 <= fft_size <= 4096 }', '${ 8 <= cyclic_prefix <= 1024 }', '${ 1 <= ofdm_frames <= 64 }', '${ 0 <= longest_gap <= 4194304 }', '${ 0 <= network_id <= 65535 }', '${ transmit != ''alamouti'' or (antennas == 2 and frame_symbols % 2 == 0) }', '${ waveform != ''ofdm'' or samples_per_symbol == 2 }', '${ fft_size & (fft_size - 1) == 0 }', '${ cyclic_prefix <= fft_size // 4 and cyclic_prefix % 2 == 0 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.virtual_mimo_source(
        modulation='${alamouti_modulation if transmit == 'alamouti' else modulation}',
        frames_per_burst=${ofdm_frames if waveform == 'ofdm' else frames_per_burst},
        frame_symbols=${frame_symbols},
        samples_per_symbol=${samples_per_symbol},
        antennas=${antennas},
        waveform='${waveform}',
        fft_size=${fft_size},
        cyclic_prefix=${cyclic_prefix},
        transmit='${transmit}',
        code='${code}',
        code_rate='${"1/2" if code == "convolutional" else code_rate}')
    self.${id}.set_longest_gap(${longest_gap})
    self.${id}.set_network_id(${network_id})
    % if str(feedback) != 'None':
    ${feedback}.add(self.${id})
    % endif
  callbacks: ['set_longest_gap(${longest_gap})', 'set_network_id(${network_id})']
documentation: |-
  Cuts bytes into frames, encodes them, and sends them in bursts from several antennas.

  Modulation: The data's constellation.

  Transmit: "A stream from each antenna" needs a relay's help. The destination decodes "Alamouti's code" alone, which is the baseline for what a relay gains.

  Frames/Burst: The frames in a burst. The usual number is 8, or 64 with OFDM. From 1 to 64.

  Symbols/Frame: A frame's length on each antenna. On two antennas, 196 symbols carry 44 bytes with QPSK and 93 with 16QAM. From 8 to 8,191.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Antennas: The number of transmit antennas. From 1 to 4.

  Waveform: "Single carrier", or "OFDM" for a channel with echoes. All nodes must agree.

  FFT Size (samples): OFDM's FFT size, a power of two. About three quarters of the subcarriers are used. From 128 to 4,096.

  Cyclic Prefix (samples): OFDM's cyclic prefix, which must outlast the echoes. It is even, and at most a quarter of the FFT. From 8 to 1,024.

  Feedback: A Feedback for retransmission or rate control, or None.

  Longest Gap (samples): The longest of the random pauses between bursts, as packet traffic has. From 0 to 4,194,304.

  Code: Each frame's code: the (133, 171) "Convolutional" code, LTE's "Turbo" code or 5G's "LDPC".

  Code Rate: The rate of the turbo or LDPC code. Rate control chooses its own.

  Network ID: The identity of this network. Receivers ignore the bursts of any other, so give each network on one channel its own. From 0 to 65,535.

  These can change while it runs: Longest Gap (samples), Network ID.

  Input bytes: The bytes to send.

  Output tx: One antenna's samples, for a Radio Channel or a Burst Timer.
file_format: 1
