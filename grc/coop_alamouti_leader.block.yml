# Generated from python/coop/blocks by ./run blocks.
id: coop_alamouti_leader
label: Alamouti Leader
category: '[Coop]/Nodes/Alamouti'
flags: [python]
parameters:
- id: modulation
  label: Modulation
  dtype: enum
  default: qpsk
  options: [bpsk, qpsk, 8psk, 16qam, 64qam]
  option_labels: [BPSK, QPSK, 8PSK, 16QAM, 64QAM]
- {id: turnaround, label: Turnaround (symbols), dtype: real, default: '40000'}
- {id: transmitters, label: Transmitters, dtype: int, default: '2', hide: part}
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
- id: aligning
  label: Aligning
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  hide: part
- id: waveform
  label: Waveform
  dtype: enum
  default: single-carrier
  options: [single-carrier, ofdm]
  option_labels: [Single carrier, OFDM]
  hide: ${ 'none' if waveform == 'ofdm' else 'part' }
- {id: fft_size, label: FFT Size (samples), dtype: int, default: '512', hide: '${ ''all'' if not (waveform == ''ofdm'') else ''part'' }'}
- {id: cyclic_prefix, label: Cyclic Prefix (samples), dtype: int, default: '64', hide: '${ ''all'' if not (waveform == ''ofdm'') else ''part'' }'}
- {id: feedback, label: Feedback, dtype: raw, default: None, hide: '${ ''none'' if feedback else ''part'' }'}
- {id: network_id, label: Network ID, dtype: int, default: '0', hide: '${ ''none'' if network_id else ''part'' }'}
inputs:
- {label: bytes, domain: stream, dtype: byte}
- {id: feedback, domain: message, optional: true}
outputs:
- {label: tx, domain: stream, dtype: complex}
- {label: conf, domain: stream, dtype: byte}
asserts: ['${ 10000 <= turnaround <= 2000000 }', '${ 1 <= transmitters <= 2 }', '${ 2 <= samples_per_symbol <= 8 }', '${ 128 <= fft_size <= 4096 }', '${ 8 <= cyclic_prefix <= 1024 }', '${ 0 <= network_id <= 65535 }', '${ waveform != ''ofdm'' or samples_per_symbol == 2 }', '${ fft_size & (fft_size - 1) == 0 }', '${ cyclic_prefix <= fft_size // 4 and cyclic_prefix % 2 == 0 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.alamouti_leader(
        modulation='${modulation}',
        turnaround=${turnaround},
        transmitters=${transmitters},
        samples_per_symbol=${samples_per_symbol},
        aligning=${aligning},
        waveform='${waveform}',
        fft_size=${fft_size},
        cyclic_prefix=${cyclic_prefix})
    self.${id}.set_network_id(${network_id})
    % if str(feedback) != 'None':
    ${feedback}.add(self.${id})
    % endif
  callbacks: ['set_network_id(${network_id})']
documentation: |-
  Shares the payload with the follower, and sends its own half of Alamouti's code in regular slots. It starts with beacons, from which the follower finds those.

  Modulation: The data's constellation.

  Turnaround (symbols): How long before its time a follower or helper prepares a burst. It must cover the delay through host and radio, and all senders must agree. From 10,000 to 2,000,000.

  Transmitters: 2 with a follower, or 1 for a link to compare with. From 1 to 2.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Aligning: Adds beacons at the start, during which a follower on a radio measures its own delay.

  Waveform: "Single carrier", or "OFDM" for a channel with echoes. All nodes must agree.

  FFT Size (samples): OFDM's FFT size, a power of two. About three quarters of the subcarriers are used. From 128 to 4,096.

  Cyclic Prefix (samples): OFDM's cyclic prefix, which must outlast the echoes. It is even, and at most a quarter of the FFT. From 8 to 1,024.

  Feedback: A Feedback for retransmission or rate control, or None.

  Network ID: The identity of this network. Receivers ignore the bursts of any other, so give each network on one channel its own. From 0 to 65,535.

  These can change while it runs: Network ID.

  Input bytes: The bytes to send.

  Input feedback: The receiver's estimates of the carrier offsets. With these, the sender corrects its carrier.

  Output tx: Bursts of samples, for a Burst Timer or a Burst Timeline. Set that block's slot to the attribute slot, which is coop.slot_symbols('qpsk', 8, 600), or with OFDM coop.slot_symbols('qpsk', 20, 600, fft_size=512, cyclic_prefix=64), times the samples per symbol.

  Output conf: The leader's payload, directly or over the conference link.
file_format: 1
