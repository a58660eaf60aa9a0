# Generated from python/coop/blocks by ./run blocks.
id: coop_virtual_mimo_relay
label: Virtual MIMO Relay
category: '[Coop]/Nodes/Virtual MIMO'
flags: [python]
parameters:
- id: relay
  label: Quantizer
  dtype: enum
  default: tsvq
  options: [tsvq, voronoi, uniform, trellis, bfp, modulo, auto, ideal]
  option_labels: [TSVQ, Voronoi, Uniform, Trellis-coded, Block floating point, Modulo, Automatic, None (ideal)]
  hide: ${ 'all' if not (not plugin) else 'none' }
- {id: plugin, label: Plug-in, dtype: string, default: '', hide: '${ ''none'' if plugin else ''part'' }'}
- {id: relay_bits, label: Bits/Sample, dtype: int, default: '7', hide: '${ ''all'' if not (not coop._fixes_bits(plugin) if plugin else relay not in (''ideal'', ''auto'')) else ''none'' }'}
- {id: tsvq_middle_bits, label: Middle Bits (C2), dtype: int, default: '1', hide: '${ ''all'' if not (relay == ''tsvq'' and not plugin) else ''part'' }'}
- id: tsvq_split
  label: Split By
  dtype: enum
  default: polar
  options: [polar, magnitude]
  option_labels: [Magnitude and phase, Magnitude]
  hide: ${ 'all' if not (relay == 'tsvq' and not plugin) else 'part' }
- id: compression_noise
  label: Compression Noise
  dtype: enum
  default: measured
  options: [measured, bound]
  option_labels: [Measured, Rate-distortion bound]
  hide: ${ 'all' if not (plugin or relay not in ('modulo', 'auto', 'ideal')) else 'part' }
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
- {id: conference_bits, label: Mean Bits/Sample, dtype: real, default: '3.5', hide: '${ ''all'' if not (relay == ''auto'' and not plugin) else ''none'' }'}
- {id: node, label: Node Number, dtype: int, default: '1', hide: part}
- id: waveform
  label: Waveform
  dtype: enum
  default: single-carrier
  options: [single-carrier, ofdm, wifi]
  option_labels: [Single carrier, OFDM, Wi-Fi]
  hide: ${ 'all' if not (not front_end) else 'none' if waveform != 'single-carrier' else 'part' }
- {id: front_end, label: Waveform Plug-in, dtype: string, default: '', hide: '${ ''none'' if front_end else ''part'' }'}
- {id: link_rate, label: Link Rate (bits/symbol), dtype: real, default: '0', hide: '${ ''all'' if not (plugin or relay != ''ideal'') else ''none'' if link_rate else ''part'' }'}
- {id: network_id, label: Network ID, dtype: int, default: '0', hide: '${ ''none'' if network_id else ''part'' }'}
inputs:
- {label: rx, domain: stream, dtype: complex}
- {label: back, domain: stream, dtype: byte, multiplicity: '${ max(((cfo == ''joint'') + (relay in (''modulo'', ''auto'') and not plugin)), 1) }', hide: '${ not (((cfo == ''joint'') + (relay in (''modulo'', ''auto'') and not plugin))) }'}
outputs:
- {label: conf, domain: stream, dtype: byte}
- {label: sym, domain: stream, dtype: complex, optional: true}
- {label: cb, domain: stream, dtype: complex, optional: true}
- {label: J, domain: stream, dtype: byte, hide: '${ not (cfo == ''joint'') }'}
asserts: ['${ 1 <= relay_bits <= 32 }', '${ 0 <= tsvq_middle_bits <= 11 }', '${ -0.1 <= sync_error <= 0.1 }', '${ 2 <= samples_per_symbol <= 8 }', '${ 0.5 <= conference_bits <= 8.0 }', '${ 1 <= node <= 255 }', '${ 0 <= link_rate <= 1000 }', '${ 0 <= network_id <= 65535 }', '${ relay_bits <= (16 if plugin else {''modulo'': 8, ''bfp'': 32}.get(relay, 12)) }', '${ plugin or relay != ''bfp'' or relay_bits % 2 == 0 }', '${ waveform == ''single-carrier'' or samples_per_symbol == 2 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.virtual_mimo_relay(
        relay=${plugin} or '${relay}',
        relay_bits=${relay_bits},
        tsvq_middle_bits=${tsvq_middle_bits},
        tsvq_split='${tsvq_split}',
        compression_noise='${compression_noise}',
        cfo='${cfo}',
        clock_sync='${clock_sync}',
        sync_error=${sync_error},
        samples_per_symbol=${samples_per_symbol},
        conference_bits=${conference_bits},
        node=${node},
        waveform=${front_end} or '${waveform}')
    self.${id}.set_link_rate(${link_rate})
    self.${id}.set_network_id(${network_id})
  callbacks: ['set_link_rate(${link_rate})', 'set_network_id(${network_id})', 'set_relay_bits(${relay_bits})', 'set_tsvq_middle_bits(${tsvq_middle_bits})', 'set_sync_error(${sync_error})', 'set_conference_bits(${conference_bits})']
documentation: |-
  Finds the source's bursts, estimates its channel, and quantises the data symbols for the conference link to the destination.

  Quantizer: "Voronoi" searches a whole codebook that is designed for the channel, and "TSVQ" a tree, which is faster. "Uniform" has equal steps, "Trellis-coded" suits many senders, and "Block floating point" is O-RAN's block floating point. "Modulo" saves bits by what the destination has heard, and "Automatic" also chooses the bits for each burst. "None (ideal)" does not compress. Python also takes a coop.Quantizer or FILE.py:Class.

  Plug-in: Your own quantiser, as FILE.py:Class.

  Bits/Sample: The relay's bits for each complex sample (the paper's C). BPSK, QPSK, 8PSK, 16QAM and 64QAM usually get 2, 4, 6, 7 and 10. The most is 12, or 8 for "Modulo". With "Block floating point" they are the two mantissas', usually 18. With rate control or Wi-Fi they are 16QAM's, and the others move with them. From 1 to 32.

  Middle Bits (C2): Bits of TSVQ's middle stage (the paper's C2). More are faster and a little less exact. It is cut to what the quadrant leaves. From 0 to 11.

  Split By: TSVQ groups its codewords by magnitude and phase in turn ("Magnitude and phase"), or by "Magnitude" alone as in the paper.

  Compression Noise: The error variance that the relay reports: what it finds ("Measured"), or the rate-distortion "Rate-distortion bound".

  CFO Estimator: "Periodogram" takes the peak of the known symbols' spectrum, and "McKeown, independent" the phase of the pilots' lag correlation J. "McKeown, joint" adds up all receivers' J, and all must then choose it.

  Clock Sync: How the joint estimator learns the difference between the oscillators: from the long-run difference of their own estimates ("From CFO estimates"), from "Timestamps" on the network, or not at all ("Shared reference").

  Sync Error (cycles/symbol): An error to add to that difference, for studying its effect. From -0.1 to 0.1.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Mean Bits/Sample: The mean bits a sample of an "Automatic" relay, usually 3.5. From 0.5 to 8.

  Node Number: This node's number on the conference link. The destination is 0. From 1 to 255.

  Waveform: "Single carrier", or "OFDM" for a channel with echoes. All nodes must agree. "Wi-Fi" takes 20 Msample/s, and the destination's bytes are then a pcap file. Python also takes a coop.Waveform or FILE.py:Class.

  Waveform Plug-in: Your own receiver for other people's bursts, as FILE.py:Class.

  Link Rate (bits/symbol): The conference link's rate over the symbol rate, or 0 for no limit. The relay lowers its bits until its messages fit. From 0 to 1,000.

  Network ID: The identity of this network. Receivers ignore the bursts of any other, so give each network on one channel its own. From 0 to 65,535.

  These can change while it runs: Bits/Sample, Middle Bits (C2), Sync Error (cycles/symbol), Mean Bits/Sample, Link Rate (bits/symbol), Network ID.

  Input rx: One antenna's samples.

  Input back: The destination's J if the estimator is joint, and then its channel estimates for a "Modulo" or "Automatic" relay.

  Output conf: The compressed samples, for the destination or a Conference Sender.

  Output sym: The data symbols before quantisation.

  Output cb: The points that the quantiser can send, for a constellation display.

  Output J: With the joint estimator, the lag correlations.
file_format: 1
