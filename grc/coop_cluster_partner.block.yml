# Generated from python/coop/blocks by ./run blocks.
id: coop_cluster_partner
label: Cluster Partner
category: '[Coop]/Nodes/Cluster'
flags: [python]
parameters:
- {id: medium, label: Medium, dtype: raw, default: None}
- {id: address, label: Address, dtype: int, default: '4'}
- id: combining
  label: Combining
  dtype: enum
  default: code
  options: [code, vote, soft]
  option_labels: [Code combining, Majority vote, Soft]
  hide: part
- id: estimator
  label: Estimator
  dtype: enum
  default: tracking
  options: [tracking, iterative, single-pass, none]
  option_labels: [Tracking, Iterative, Single pass, None]
  hide: part
- {id: packet_bytes, label: Packet (bytes), dtype: int, default: '256', hide: part}
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
- {id: network_id, label: Network ID, dtype: int, default: '0', hide: '${ ''none'' if network_id else ''part'' }'}
inputs:
- {label: rx, domain: stream, dtype: complex}
asserts: ['${ 0 <= address <= 255 }', '${ 8 <= packet_bytes <= 500 }', '${ 2 <= samples_per_symbol <= 8 }', '${ 0 <= network_id <= 65535 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.cluster_partner(
        medium=${medium},
        address=${address},
        combining='${combining}',
        estimator='${estimator}',
        packet_bytes=${packet_bytes},
        samples_per_symbol=${samples_per_symbol})
    self.${id}.set_network_id(${network_id})
  callbacks: ['set_network_id(${network_id})']
documentation: |-
  When the destination recruits it, detects each packet and passes its copy on through the medium.

  Medium: The Cluster Medium that all cluster nodes of the flowgraph share.

  Address: This node's own number in the protocol. From 0 to 255.

  Combining: The copies are joined by weighted bit decisions ("Code combining"), a majority ("Majority vote"), or the sum of their LLRs ("Soft"), which is best and costs 8 bits a symbol for 1.

  Estimator: "Tracking" fits each sender's gain and offset to the pilots, and then to the data. "Single pass" takes the peak of each periodogram, and "Iterative" repeats that with the others subtracted: those are the paper's, and suit only very short packets. "None" takes the offsets to be 0.

  Packet (bytes): A packet's payload. All nodes must agree. From 8 to 500.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Network ID: The identity of this network. Receivers ignore the bursts of any other, so give each network on one channel its own. From 0 to 65,535.

  These can change while it runs: Network ID.

  Input rx: One antenna's samples.
file_format: 1
