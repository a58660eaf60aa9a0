id: coop_virtual_mimo_relay

label: Virtual MIMO Relay

category: '[Coop]/Nodes'

flags: [python]

parameters:
- id: relay
  label: Quantizer
  dtype: enum
  default: tsvq
  options:
  - tsvq
  - voronoi
  - uniform
  - ideal
  option_labels:
  - TSVQ
  - Voronoi
  - Uniform
  - None (ideal)
- id: relay_bits
  label: Bits/Sample
  dtype: int
  default: '7'
  hide: ${ 'all' if relay == 'ideal' else 'none' }
- id: tsvq_middle_bits
  label: Middle Bits (C2)
  dtype: int
  default: '1'
  hide: ${ 'part' if relay == 'tsvq' else 'all' }
- id: tsvq_split
  label: Split By
  dtype: enum
  default: polar
  options:
  - polar
  - magnitude
  option_labels:
  - Magnitude and phase
  - Magnitude
  hide: ${ 'part' if relay == 'tsvq' else 'all' }
- id: compression_noise
  label: Compression Noise
  dtype: enum
  default: measured
  options:
  - measured
  - bound
  option_labels:
  - Measured
  - Rate-distortion bound
  hide: part
- id: cfo
  label: CFO Estimator
  dtype: enum
  default: periodogram
  options:
  - periodogram
  - independent
  - joint
  option_labels:
  - Periodogram
  - McKeown, independent
  - McKeown, joint
- id: clock_sync
  label: Clock Sync
  dtype: enum
  default: cfo
  options:
  - cfo
  - shared
  - timestamps
  option_labels:
  - From CFO estimates
  - Shared reference
  - Timestamps
  hide: ${ 'part' if cfo == 'joint' else 'all' }
- id: sync_error
  label: Sync Error (cycles/symbol)
  dtype: real
  default: '0'
  hide: ${ 'part' if cfo == 'joint' else 'all' }
- id: samples_per_symbol
  label: Samples/Symbol
  dtype: int
  default: '2'
  hide: part

inputs:
- {label: rx, domain: stream, dtype: complex}
- {label: J, domain: stream, dtype: byte, hide: '${ cfo != ''joint'' }'}

outputs:
- {label: conf, domain: stream, dtype: byte}
- {label: sym, domain: stream, dtype: complex, optional: true}
- {label: cb, domain: stream, dtype: complex, optional: true}
- {label: J, domain: stream, dtype: byte, hide: '${ cfo != ''joint'' }'}

asserts:
- ${ 1 <= relay_bits <= 12 }
- ${ 0 <= tsvq_middle_bits <= 11 }
- ${ -0.1 <= sync_error <= 0.1 }
- ${ 2 <= samples_per_symbol <= 8 }

templates:
  imports: from gnuradio import coop
  make: |-
    coop.virtual_mimo_relay(
        relay='${relay}',
        relay_bits=${relay_bits},
        tsvq_middle_bits=${tsvq_middle_bits},
        tsvq_split='${tsvq_split}',
        compression_noise='${compression_noise}',
        cfo='${cfo}',
        clock_sync='${clock_sync}',
        sync_error=${sync_error},
        samples_per_symbol=${samples_per_symbol})
  callbacks:
  - set_relay_bits(${relay_bits})

documentation: |
  The compress-and-forward relay: it finds bursts, estimates its channel, quantises the
  data symbols, and gives conference messages for the destination. The sym and cb outputs
  show its symbols and its codebook.

  With the joint CFO estimator, cross-connect the J ports of relay and destination.
  Bits/Sample can change while running.

file_format: 1
