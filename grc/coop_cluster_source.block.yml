# Generated from python/coop/blocks by ./run blocks.
id: coop_cluster_source
label: Cluster Source
category: '[Coop]/Nodes/Cluster'
flags: [python]
parameters:
- {id: medium, label: Medium, dtype: raw, default: None}
- {id: address, label: Address, dtype: int, default: '1'}
- {id: destination, label: Destination, dtype: int, default: '0', hide: part}
- {id: helpers, label: Helpers, dtype: int_vector, default: '[2, 3]'}
- {id: packet_bytes, label: Packet (bytes), dtype: int, default: '256', hide: part}
- {id: turnaround, label: Turnaround (symbols), dtype: real, default: '25000', hide: part}
- {id: retries, label: Retries, dtype: int, default: '7', hide: part}
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
- {id: network_id, label: Network ID, dtype: int, default: '0', hide: '${ ''none'' if network_id else ''part'' }'}
inputs:
- {label: bytes, domain: stream, dtype: byte}
outputs:
- {label: tx, domain: stream, dtype: complex}
asserts: ['${ 0 <= address <= 255 }', '${ 0 <= destination <= 255 }', '${ 8 <= packet_bytes <= 500 }', '${ 10000 <= turnaround <= 2000000 }', '${ 0 <= retries <= 100 }', '${ 2 <= samples_per_symbol <= 8 }', '${ 0 <= network_id <= 65535 }', '${ len(helpers) <= 7 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.cluster_source(
        medium=${medium},
        address=${address},
        destination=${destination},
        helpers=${helpers},
        packet_bytes=${packet_bytes},
        turnaround=${turnaround},
        retries=${retries},
        samples_per_symbol=${samples_per_symbol})
    self.${id}.set_network_id(${network_id})
  callbacks: ['set_network_id(${network_id})']
documentation: |-
  Recruits its neighbours as helpers, and sends each packet together with them until the destination acknowledges it.

  Medium: The Cluster Medium that all cluster nodes of the flowgraph share.

  Address: This node's own number in the protocol. From 0 to 255.

  Destination: The address that the packets are for. From 0 to 255.

  Helpers: The addresses of up to 7 neighbours that may send with it.

  Packet (bytes): A packet's payload. All nodes must agree. From 8 to 500.

  Turnaround (symbols): How long before its time a follower or helper prepares a burst. It must cover the delay through host and radio, and all senders must agree. From 10,000 to 2,000,000.

  Retries: How often a failed packet is sent again. From 0 to 100.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Network ID: The identity of this network. Receivers ignore the bursts of any other, so give each network on one channel its own. From 0 to 65,535.

  These can change while it runs: Network ID.

  Input bytes: The bytes to send.

  Output tx: Bursts of samples, for a Burst Timer or a Burst Timeline. Set that block's slot to the attribute slot, which is coop.cluster_slot(packet_bytes, senders) times the samples per symbol.
file_format: 1
