# Generated from python/coop/blocks by ./run blocks.
id: coop_joint_cfo_combiner
label: Joint CFO Combiner
category: '[Coop]/Stages/Virtual MIMO Receive'
flags: [python]
parameters:
- id: clock_sync
  label: Clock Sync
  dtype: enum
  default: cfo
  options: [cfo, shared, timestamps]
  option_labels: [From CFO estimates, Shared reference, Timestamps]
- {id: sync_error, label: Sync Error (cycles/symbol), dtype: real, default: '0', hide: part}
- {id: peers, label: Peers, dtype: int, default: '1', hide: part}
inputs:
- {label: burst, domain: stream, dtype: complex}
- {label: J, domain: stream, dtype: byte, multiplicity: '${ peers }'}
outputs:
- {label: burst, domain: stream, dtype: complex}
asserts: ['${ -0.1 <= sync_error <= 0.1 }', '${ 1 <= peers <= 7 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.joint_cfo_combiner(
        clock_sync='${clock_sync}',
        sync_error=${sync_error},
        peers=${peers})
  callbacks: ['set_sync_error(${sync_error})']
documentation: |-
  Estimates the CFO from the sum of several receivers' lag correlations. A burst for which no other's comes keeps its own estimate.

  Clock Sync: How the joint estimator learns the difference between the oscillators: from the long-run difference of their own estimates ("From CFO estimates"), from "Timestamps" on the network, or not at all ("Shared reference").

  Sync Error (cycles/symbol): An error to add to that difference, for studying its effect. From -0.1 to 0.1.

  Peers: The number of other receivers. From 1 to 7.

  These can change while it runs: Sync Error (cycles/symbol).

  Input burst: The bursts of this node's McKeown CFO Estimator.

  Input J: Another receiver's lag correlations.

  Output burst: The same burst, with the estimate in its tag.
file_format: 1
