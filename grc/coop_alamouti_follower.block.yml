# Generated from python/coop/blocks by ./run blocks.
id: coop_alamouti_follower
label: Alamouti Follower
category: '[Coop]/Nodes/Alamouti'
flags: [python]
parameters:
- {id: turnaround, label: Turnaround (symbols), dtype: real, default: '40000'}
- {id: clock, label: Radio Clock, dtype: raw, default: None, hide: part}
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
- {id: loop_delay, label: Loop Delay, dtype: raw, default: None, hide: part}
- id: waveform
  label: Waveform
  dtype: enum
  default: single-carrier
  options: [single-carrier, ofdm]
  option_labels: [Single carrier, OFDM]
  hide: ${ 'none' if waveform == 'ofdm' else 'part' }
- {id: fft_size, label: FFT Size (samples), dtype: int, default: '512', hide: '${ ''all'' if not (waveform == ''ofdm'') else ''part'' }'}
- {id: cyclic_prefix, label: Cyclic Prefix (samples), dtype: int, default: '64', hide: '${ ''all'' if not (waveform == ''ofdm'') else ''part'' }'}
- {id: network_id, label: Network ID, dtype: int, default: '0', hide: '${ ''none'' if network_id else ''part'' }'}
inputs:
- {label: rx, domain: stream, dtype: complex}
- {label: conf, domain: stream, dtype: byte}
- {id: feedback, domain: message, optional: true}
outputs:
- {label: tx, domain: stream, dtype: complex}
asserts: ['${ 10000 <= turnaround <= 2000000 }', '${ 2 <= samples_per_symbol <= 8 }', '${ 128 <= fft_size <= 4096 }', '${ 8 <= cyclic_prefix <= 1024 }', '${ 0 <= network_id <= 65535 }', '${ waveform != ''ofdm'' or samples_per_symbol == 2 }', '${ fft_size & (fft_size - 1) == 0 }', '${ cyclic_prefix <= fft_size // 4 and cyclic_prefix % 2 == 0 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.alamouti_follower(
        turnaround=${turnaround},
        clock=${clock},
        samples_per_symbol=${samples_per_symbol},
        loop_delay=${loop_delay},
        waveform='${waveform}',
        fft_size=${fft_size},
        cyclic_prefix=${cyclic_prefix})
    self.${id}.set_network_id(${network_id})
  callbacks: ['set_network_id(${network_id})']
documentation: |-
  Learns the leader's slots over the air, and sends the other half of Alamouti's code in them. On a radio it sends only preambles until the receiver reports that the two are aligned.

  Turnaround (symbols): How long before its time a follower or helper prepares a burst. It must cover the delay through host and radio, and all senders must agree. From 10,000 to 2,000,000.

  Radio Clock: A Radio Clock on a radio, and None in a simulation.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Loop Delay: A Loop Delay on a radio, by which the node sends earlier. None in a simulation.

  Waveform: "Single carrier", or "OFDM" for a channel with echoes. All nodes must agree.

  FFT Size (samples): OFDM's FFT size, a power of two. About three quarters of the subcarriers are used. From 128 to 4,096.

  Cyclic Prefix (samples): OFDM's cyclic prefix, which must outlast the echoes. It is even, and at most a quarter of the FFT. From 8 to 1,024.

  Network ID: The identity of this network. Receivers ignore the bursts of any other, so give each network on one channel its own. From 0 to 65,535.

  These can change while it runs: Network ID.

  Input rx: One antenna's samples.

  Input conf: The leader's payload, directly or over the conference link.

  Input feedback: The receiver's estimates of the carrier offsets. With these, the sender corrects its carrier.

  Output tx: Bursts of samples, for a Burst Timer or a Burst Timeline.
file_format: 1
