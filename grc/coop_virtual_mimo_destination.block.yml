# Generated from python/coop/blocks by ./run blocks.
id: coop_virtual_mimo_destination
label: Virtual MIMO Destination
category: '[Coop]/Nodes/Virtual MIMO'
flags: [python]
parameters:
- {id: relays, label: Relays, dtype: int, default: '1'}
- id: compare
  label: Also Decode Alone
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
- id: cfo
  label: CFO Estimator
  dtype: enum
  default: periodogram
  options: [periodogram, independent, joint]
  option_labels: [Periodogram, 'McKeown, independent', 'McKeown, joint']
- id: clock_sync
  label: Clock Sync
  dtype: enum
  default: cfo
  options: [cfo, shared, timestamps]
  option_labels: [From CFO estimates, Shared reference, Timestamps]
  hide: ${ 'all' if not (cfo == 'joint') else 'part' }
- {id: sync_error, label: Sync Error (cycles/symbol), dtype: real, default: '0', hide: '${ ''all'' if not (cfo == ''joint'') else ''part'' }'}
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
- {id: iterations, label: Iterations, dtype: int, default: '4', hide: '${ ''all'' if not (detector not in (''mmse'', ''zf'')) else ''none'' }'}
- {id: estimates, label: Give Estimates, dtype: bool, default: 'False', hide: part}
- {id: symbol_rate, label: Radio Symbol Rate (Hz), dtype: real, default: '0', hide: part}
- {id: list_size, label: K-Best List, dtype: int, default: '0', hide: '${ ''all'' if not (detector == ''ml'') else ''part'' }'}
- {id: detector, label: Detector, dtype: string, default: ml, hide: '${ ''none'' if detector != ''ml'' else ''part'' }'}
- {id: quantizer, label: Relay's Plug-in, dtype: string, default: '', hide: '${ ''all'' if not (relays) else ''none'' if quantizer else ''part'' }'}
- id: waveform
  label: Waveform
  dtype: enum
  default: single-carrier
  options: [single-carrier, ofdm, wifi]
  option_labels: [Single carrier, OFDM, Wi-Fi]
  hide: ${ 'all' if not (not front_end) else 'none' if waveform != 'single-carrier' else 'part' }
- {id: front_end, label: Waveform Plug-in, dtype: string, default: '', hide: '${ ''none'' if front_end else ''part'' }'}
- {id: feedback, label: Feedback, dtype: raw, default: None, hide: '${ ''none'' if feedback else ''part'' }'}
- {id: users, label: Users, dtype: int, default: '1', hide: '${ ''none'' if users > 1 else ''part'' }'}
- {id: link, label: Conference Link, dtype: raw, default: None, hide: '${ ''all'' if not (users > 1) else ''part'' }'}
- {id: network_id, label: Network ID, dtype: int, default: '0', hide: '${ ''none'' if network_id else ''part'' }'}
inputs:
- {label: rx, domain: stream, dtype: complex}
- {label: conf, domain: stream, dtype: byte, multiplicity: '${ max(relays, 1) }', hide: '${ not (relays) }'}
- {label: J, domain: stream, dtype: byte, multiplicity: '${ max(relays, 1) }', hide: '${ not (cfo == ''joint'') }'}
outputs:
- {label: bytes, domain: stream, dtype: byte, multiplicity: '${ users }'}
- {label: sym, domain: stream, dtype: complex, optional: true}
- {label: fer, domain: stream, dtype: float, optional: true}
- {label: alone, domain: stream, dtype: float, hide: '${ not (compare) }', optional: true}
- {label: back, domain: stream, dtype: byte, multiplicity: '${ max(((cfo == ''joint'') + estimates), 1) }', hide: '${ not (((cfo == ''joint'') + estimates)) }'}
asserts: ['${ 0 <= relays <= 7 }', '${ -0.1 <= sync_error <= 0.1 }', '${ 2 <= samples_per_symbol <= 8 }', '${ 1 <= iterations <= 16 }', '${ 0 <= list_size <= 1024 }', '${ 1 <= users <= 4 }', '${ 0 <= network_id <= 65535 }', '${ relays or not cfo == ''joint'' }', '${ symbol_rate >= 0 }', '${ waveform == ''single-carrier'' or samples_per_symbol == 2 }', '${ users == 1 or waveform == ''ofdm'' }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.virtual_mimo_destination(
        relays=${relays},
        compare=${compare},
        cfo='${cfo}',
        clock_sync='${clock_sync}',
        sync_error=${sync_error},
        samples_per_symbol=${samples_per_symbol},
        iterations=${iterations},
        estimates=${estimates},
        symbol_rate=${symbol_rate},
        list_size=${list_size},
        detector=${detector},
        quantizer=${quantizer},
        waveform=${front_end} or '${waveform}',
        users=${users},
        link=${link})
    self.${id}.set_network_id(${network_id})
    % if str(feedback) != 'None':
    ${feedback}.add(self.${id})
    % endif
  callbacks: ['set_network_id(${network_id})', 'set_sync_error(${sync_error})', 'set_iterations(${iterations})', 'set_list_size(${list_size})']
documentation: |-
  Separates the source's streams, with each relay's samples as those of a further antenna. It learns the modulation and the relays' quantisers from what it receives.

  Relays: The number of relays. From 0 to 7.

  Also Decode Alone: Shows what the relays gain, at the cost of a second decoder.

  CFO Estimator: "Periodogram" takes the peak of the known symbols' spectrum, and "McKeown, independent" the phase of the pilots' lag correlation J. "McKeown, joint" adds up all receivers' J, and all must then choose it.

  Clock Sync: How the joint estimator learns the difference between the oscillators: from the long-run difference of their own estimates ("From CFO estimates"), from "Timestamps" on the network, or not at all ("Shared reference").

  Sync Error (cycles/symbol): An error to add to that difference, for studying its effect. From -0.1 to 0.1.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Iterations: The most passes through detector and decoder. Only frames that fail their CRC get another. From 1 to 16.

  Give Estimates: Gives the channel estimates that modulo and automatic relays need.

  Radio Symbol Rate (Hz): With the radio's symbol rate, the block iterates less when it would fall behind. 0 in a simulation.

  K-Best List: The candidates that a K-best search keeps for QAM. With 0, the search is exact up to 65,536 symbol vectors, and keeps 64 beyond. From 0 to 1,024.

  Detector: ml, mmse, zf, or your own coop.Detector or FILE.py:Class.

  Relay's Plug-in: The quantiser plug-in of a relay in another flowgraph, as FILE.py:Class.

  Waveform: "Single carrier", or "OFDM" for a channel with echoes. All nodes must agree. "Wi-Fi" takes 20 Msample/s, and the destination's bytes are then a pcap file. Python also takes a coop.Waveform or FILE.py:Class.

  Waveform Plug-in: Your own receiver for other people's bursts, as FILE.py:Class.

  Feedback: A Feedback for retransmission or rate control, or None.

  Users: The single-antenna sources that send at once. From 1 to 4.

  Conference Link: A Conference Link or None. Over it the node tells its senders how late their bursts arrive.

  Network ID: The identity of this network. Receivers ignore the bursts of any other, so give each network on one channel its own. From 0 to 65,535.

  These can change while it runs: Sync Error (cycles/symbol), Iterations, K-Best List, Network ID.

  Input rx: One antenna's samples.

  Input conf: A relay's messages, directly or through a Conference Receiver.

  Input J: With the joint estimator, a relay's lag correlations.

  Output bytes: The bytes of the frames that pass their CRC. Each user has its own.

  Output sym: Its own data symbols, in which the streams are still mixed.

  Output fer: After each burst, the share of recent frames that failed or were missed.

  Output alone: With Also Decode Alone, the same without the relays.

  Output back: For every relay, after all the outputs above: J if the estimator is joint, and then any Give Estimates.
file_format: 1
