id: coop_cluster_partner

label: Cluster Partner

category: '[Coop]/Nodes'

flags: [python]

parameters:
- id: medium
  label: Medium
  dtype: raw
  default: None
- id: address
  label: Address
  dtype: int
  default: '4'
- id: combining
  label: Combining
  dtype: enum
  default: code
  options:
  - code
  - vote
  - soft
  option_labels:
  - Code combining
  - Majority vote
  - Soft
  hide: part
- id: estimator
  label: Estimator
  dtype: enum
  default: tracking
  options:
  - tracking
  - iterative
  - single-pass
  - none
  option_labels:
  - Tracking
  - Iterative
  - Single pass
  - None
  hide: part
- id: packet_bytes
  label: Packet (bytes)
  dtype: int
  default: '256'
  hide: part
- id: samples_per_symbol
  label: Samples/Symbol
  dtype: int
  default: '2'
  hide: part

inputs:
- {label: rx, domain: stream, dtype: complex}

asserts:
- ${ 0 <= address <= 255 }
- ${ 8 <= packet_bytes <= 500 }
- ${ 2 <= samples_per_symbol <= 8 }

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

documentation: |
  Answers the destination, detects each packet, and passes its copy on. Give all nodes one
  Cluster Medium, and the same packet size.

file_format: 1
