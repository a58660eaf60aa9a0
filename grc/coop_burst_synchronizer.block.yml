# Generated from python/coop/blocks by ./run blocks.
id: coop_burst_synchronizer
label: Burst Synchronizer
category: '[Coop]/Stages/Receive'
flags: [python]
parameters:
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
- id: listen
  label: Listen To
  dtype: enum
  default: mimo
  options: [mimo, group, source, relay, leader, packets]
  option_labels: [Two-antenna source, Group of senders, Single source, Its relay, Leader's preambles, Group's lone packets]
  hide: part
- {id: earlier, label: Earlier By (symbols), dtype: real, default: '0', hide: '${ ''all'' if not (listen == ''relay'' or relay > 0) else ''none'' }'}
- id: waveform
  label: Waveform
  dtype: enum
  default: single-carrier
  options: [single-carrier, ofdm]
  option_labels: [Single carrier, OFDM]
  hide: ${ 'none' if waveform == 'ofdm' else 'part' }
- {id: relay, label: Relay's Number, dtype: int, default: '0', hide: '${ ''all'' if not (listen in (''group'', ''packets'')) else ''part'' }'}
- {id: network_id, label: Network ID, dtype: int, default: '0', hide: '${ ''none'' if network_id else ''part'' }'}
inputs:
- {label: rx, domain: stream, dtype: complex}
outputs:
- {label: burst, domain: stream, dtype: complex}
asserts: ['${ 2 <= samples_per_symbol <= 8 }', '${ 0 <= earlier <= 1000000000 }', '${ 0 <= relay <= 7 }', '${ 0 <= network_id <= 65535 }', '${ waveform != ''ofdm'' or listen in (''mimo'', ''group'', ''leader'') }', '${ waveform != ''ofdm'' or samples_per_symbol == 2 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.burst_synchronizer(
        samples_per_symbol=${samples_per_symbol},
        listen='${listen}',
        earlier=${earlier},
        waveform='${waveform}',
        relay=${relay})
    self.${id}.set_network_id(${network_id})
  callbacks: ['set_network_id(${network_id})']
documentation: |-
  Finds bursts, reads their headers, and samples every symbol. It copes with a CFO of 0.055 cycles per symbol, and with a clock that is 200 ppm off.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Listen To: The bursts to find: "Two-antenna source" for virtual MIMO, "Group of senders" for Alamouti, "Single source" and "Its relay" for the hops of quantize-and-forward, and "Group's lone packets" for a cluster. "Leader's preambles" gives a follower only their timing.

  Earlier By (symbols): Subtracted from each burst's time. A relay's delay lines its copy up with the source's burst. From 0 to 1e+09.

  Waveform: "Single carrier", or "OFDM" for a channel with echoes. All nodes must agree.

  Relay's Number: Above 0, it finds only the bursts to which a Relay Scheduler gave that number. From 0 to 7.

  Network ID: The identity of this network. Receivers ignore the bursts of any other, so give each network on one channel its own. From 0 to 65,535.

  These can change while it runs: Network ID.

  Input rx: One antenna's samples.

  Output burst: Every symbol of each burst, without DC and at unit power. The CFO is still in them, and its estimate is in the tag.
file_format: 1
