id: coop_cluster_source

label: Cluster Source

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
  default: '1'
- id: destination
  label: Destination
  dtype: int
  default: '0'
  hide: part
- id: helpers
  label: Helpers
  dtype: int_vector
  default: '[2, 3]'
- id: packet_bytes
  label: Packet (bytes)
  dtype: int
  default: '256'
  hide: part
- id: turnaround
  label: Turnaround (symbols)
  dtype: real
  default: '25000'
  hide: part
- id: retries
  label: Retries
  dtype: int
  default: '7'
  hide: part
- id: samples_per_symbol
  label: Samples/Symbol
  dtype: int
  default: '2'
  hide: part

inputs:
- {label: bytes, domain: stream, dtype: byte}

outputs:
- {label: tx, domain: stream, dtype: complex}

asserts:
- ${ 0 <= destination <= 255 }
- ${ 0 <= address <= 255 }
- ${ len(helpers) <= 7 }
- ${ 8 <= packet_bytes <= 500 }
- ${ 10000 <= turnaround <= 2e6 }
- ${ 0 <= retries <= 100 }
- ${ 2 <= samples_per_symbol <= 8 }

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

documentation: |
  Recruits its helpers, and sends each packet with them until it is acknowledged or given up.
  Turnaround must be the helpers'. Give the Burst Timer or Timeline a slot of
  coop.cluster_slot(packet bytes, senders) times the samples per symbol. Give all nodes one
  Cluster Medium, and the same packet size.

file_format: 1
