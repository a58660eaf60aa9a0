# Generated from python/coop/blocks by ./run blocks.
id: coop_virtual_mimo_user
label: Virtual MIMO User
category: '[Coop]/Nodes/Virtual MIMO'
flags: [python]
parameters:
- {id: user, label: User, dtype: int, default: '0'}
- {id: users, label: Users, dtype: int, default: '2', hide: '${ ''none'' if users > 1 else ''part'' }'}
- id: modulation
  label: Modulation
  dtype: enum
  default: qpsk
  options: [bpsk, qpsk, 8psk, 16qam, 64qam]
  option_labels: [BPSK, QPSK, 8PSK, 16QAM, 64QAM]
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
- {id: turnaround, label: Turnaround (symbols), dtype: real, default: '40000', hide: part}
- {id: start, label: Start (symbols), dtype: real, default: '0', hide: part}
- {id: clock, label: Radio Clock, dtype: raw, default: None, hide: part}
- {id: loop_delay, label: Loop Delay, dtype: raw, default: None, hide: '${ ''all'' if not (user) else ''part'' }'}
- {id: symbol_rate, label: Symbol Rate (Hz), dtype: real, default: 1e6, hide: part}
- {id: frames_per_burst, label: Frames/Burst, dtype: int, default: '64', hide: part}
- {id: frame_symbols, label: Symbols/Frame, dtype: int, default: '196', hide: part}
- {id: fft_size, label: FFT Size (samples), dtype: int, default: '512', hide: part}
- {id: cyclic_prefix, label: Cyclic Prefix (samples), dtype: int, default: '64', hide: part}
- {id: feedback, label: Feedback, dtype: raw, default: None, hide: '${ ''none'' if feedback else ''part'' }'}
- {id: network_id, label: Network ID, dtype: int, default: '0', hide: '${ ''none'' if network_id else ''part'' }'}
inputs:
- {label: bytes, domain: stream, dtype: byte}
- {label: rx, domain: stream, dtype: complex, hide: '${ not (user) }'}
outputs:
- {label: tx, domain: stream, dtype: complex}
asserts: ['${ 0 <= user <= 3 }', '${ 2 <= users <= 4 }', '${ 10000 <= turnaround <= 2000000 }', '${ 0 <= start <= 1000000000 }', '${ 1 <= symbol_rate <= 10000000000 }', '${ 1 <= frames_per_burst <= 64 }', '${ 8 <= frame_symbols <= 8191 }', '${ 128 <= fft_size <= 4096 }', '${ 8 <= cyclic_prefix <= 1024 }', '${ 0 <= network_id <= 65535 }', '${ user < users }', '${ fft_size & (fft_size - 1) == 0 }', '${ cyclic_prefix <= fft_size // 4 and cyclic_prefix % 2 == 0 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.virtual_mimo_user(
        user=${user},
        users=${users},
        modulation='${modulation}',
        code='${code}',
        code_rate='${"1/2" if code == "convolutional" else code_rate}',
        turnaround=${turnaround},
        start=${start},
        clock=${clock},
        loop_delay=${loop_delay},
        symbol_rate=${symbol_rate},
        frames_per_burst=${frames_per_burst},
        frame_symbols=${frame_symbols},
        fft_size=${fft_size},
        cyclic_prefix=${cyclic_prefix})
    self.${id}.set_network_id(${network_id})
    % if str(feedback) != 'None':
    ${feedback}.add(self.${id})
    % endif
  callbacks: ['set_network_id(${network_id})']
documentation: |-
  One of several single-antenna sources, which send their own bytes at once with OFDM.

  The first user sends in every slot, if only a beacon. The others listen to it, and take its timing and its carrier.

  User: Which of the users this is for, from 0. From 0 to 3.

  Users: The single-antenna sources that send at once. From 2 to 4.

  Modulation: The data's constellation.

  Code: Each frame's code: the (133, 171) "Convolutional" code, LTE's "Turbo" code or 5G's "LDPC".

  Code Rate: The rate of the turbo or LDPC code. Rate control chooses its own.

  Turnaround (symbols): How long before a slot a further user must commit to it. All must agree. From 10,000 to 2,000,000.

  Start (symbols): How much later than it could this user begins. From 0 to 1e+09.

  Radio Clock: A Radio Clock on a radio, and None in a simulation.

  Loop Delay: A Loop Delay on a radio, by which the node sends earlier. None in a simulation.

  Symbol Rate (Hz): Half the sample rate. From 1 to 1e+10.

  Frames/Burst: The frames in a burst. From 1 to 64.

  Symbols/Frame: A frame's length on each antenna. On two antennas, 196 symbols carry 44 bytes with QPSK and 93 with 16QAM. From 8 to 8,191.

  FFT Size (samples): OFDM's FFT size, a power of two. About three quarters of the subcarriers are used. From 128 to 4,096.

  Cyclic Prefix (samples): OFDM's cyclic prefix, which must outlast the echoes. It is even, and at most a quarter of the FFT. From 8 to 1,024.

  Feedback: A Feedback for retransmission or rate control, or None.

  Network ID: The identity of this network. Receivers ignore the bursts of any other, so give each network on one channel its own. From 0 to 65,535.

  These can change while it runs: Network ID.

  Input bytes: The bytes to send.

  Input rx: What a further user hears of the first.

  Output tx: Bursts of samples, for a Burst Timer or a Burst Timeline. Set that block's slot to the attribute slot, which only the first user has above 0.
file_format: 1
