id: coop_virtual_mimo_destination

label: Virtual MIMO Destination

category: '[Coop]/Nodes'

flags: [python]

parameters:
- id: use_relay
  label: Use Relay
  dtype: bool
  default: 'True'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
- id: compare
  label: Also Decode Alone
  dtype: bool
  default: 'False'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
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
- {label: conf, domain: stream, dtype: byte, hide: '${ not use_relay }'}
- {label: J, domain: stream, dtype: byte, hide: '${ cfo != ''joint'' }'}

outputs:
- {label: bytes, domain: stream, dtype: byte}
- {label: sym, domain: stream, dtype: complex, optional: true}
- {label: fer, domain: stream, dtype: float, optional: true}
- {label: alone, domain: stream, dtype: float, optional: true, hide: '${ not compare }'}
- {label: J, domain: stream, dtype: byte, hide: '${ cfo != ''joint'' }'}

asserts:
- ${ use_relay or cfo != 'joint' }
- ${ -0.1 <= sync_error <= 0.1 }
- ${ 2 <= samples_per_symbol <= 8 }

templates:
  imports: from gnuradio import coop
  make: |-
    coop.virtual_mimo_destination(
        use_relay=${use_relay},
        compare=${compare},
        cfo='${cfo}',
        clock_sync='${clock_sync}',
        sync_error=${sync_error},
        samples_per_symbol=${samples_per_symbol})

documentation: |
  The destination: it detects its own samples and the relay's as a 2x2 receiver, and gives
  the bytes of the frames that pass their CRC. It learns the modulation and the quantiser
  from what it receives.

  The sym output shows its own symbols, fer the recent frame error rate, and alone what
  that would be without the relay. With the joint CFO estimator, cross-connect the J ports
  of relay and destination.

file_format: 1
