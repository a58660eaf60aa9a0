# Generated from python/coop/blocks by ./run blocks.
id: coop_cluster_helper
label: Cluster Helper
category: '[Coop]/Nodes/Cluster'
flags: [python]
parameters:
- {id: medium, label: Medium, dtype: raw, default: None}
- {id: address, label: Address, dtype: int, default: '2'}
- {id: senders, label: Senders, dtype: int, default: '3', hide: part}
- {id: packet_bytes, label: Packet (bytes), dtype: int, default: '256', hide: part}
- {id: turnaround, label: Turnaround (symbols), dtype: real, default: '25000', hide: part}
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
- {id: loop_delay, label: Loop Delay, dtype: raw, default: None, hide: part}
- {id: network_id, label: Network ID, dtype: int, default: '0', hide: '${ ''none'' if network_id else ''part'' }'}
inputs:
- {label: rx, domain: stream, dtype: complex}
outputs:
- {label: tx, domain: stream, dtype: complex}
asserts: ['${ 0 <= address <= 255 }', '${ 2 <= senders <= 8 }', '${ 8 <= packet_bytes <= 500 }', '${ 10000 <= turnaround <= 2000000 }', '${ 2 <= samples_per_symbol <= 8 }', '${ 0 <= network_id <= 65535 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.cluster_helper(
        medium=${medium},
        address=${address},
        senders=${senders},
        packet_bytes=${packet_bytes},
        turnaround=${turnaround},
        samples_per_symbol=${samples_per_symbol},
        loop_delay=${loop_delay})
    self.${id}.set_network_id(${network_id})
  callbacks: ['set_network_id(${network_id})']
documentation: |-
  When the source recruits it, sends its part of a space-time code at the source's time, which it learns over the air. On a radio it sends only preambles until it is aligned.

  Medium: The Cluster Medium that all cluster nodes of the flowgraph share.

  Address: This node's own number in the protocol. From 0 to 255.

  Senders: The source and all its helpers. From 2 to 8.

  Packet (bytes): A packet's payload. All nodes must agree. From 8 to 500.

  Turnaround (symbols): How long before its time a follower or helper prepares a burst. It must cover the delay through host and radio, and all senders must agree. From 10,000 to 2,000,000.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Loop Delay: A Loop Delay on a radio, by which the node sends earlier. None in a simulation.

  Network ID: The identity of this network. Receivers ignore the bursts of any other, so give each network on one channel its own. From 0 to 65,535.

  These can change while it runs: Network ID.

  Input rx: One antenna's samples.

  Output tx: Bursts of samples, for a Burst Timer or a Burst Timeline.
file_format: 1
