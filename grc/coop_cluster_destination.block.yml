id: coop_cluster_destination

label: Cluster Destination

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
  default: '0'
- id: partners
  label: Partners
  dtype: int_vector
  default: '[4, 5]'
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

outputs:
- {label: bytes, domain: stream, dtype: byte}
- {label: symbols, domain: stream, dtype: complex, optional: true}

asserts:
- ${ 0 <= address <= 255 }
- ${ len(partners) <= 7 }
- ${ 8 <= packet_bytes <= 500 }
- ${ 2 <= samples_per_symbol <= 8 }

templates:
  imports: from gnuradio import coop
  make: |-
    coop.cluster_destination(
        medium=${medium},
        address=${address},
        partners=${partners},
        combining='${combining}',
        estimator='${estimator}',
        packet_bytes=${packet_bytes},
        samples_per_symbol=${samples_per_symbol})

documentation: |
  Recruits its partners, combines their copies with its own, and acknowledges. It gives each
  packet once and in order. The second output shows its own symbols. Give all nodes one
  Cluster Medium, and the same packet size.

file_format: 1
