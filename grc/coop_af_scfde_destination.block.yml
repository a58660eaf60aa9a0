# Generated from python/coop/blocks by ./run blocks.
id: coop_af_scfde_destination
label: SC-FDE Destination
category: '[Coop]/Nodes/AF SC-FDE'
flags: [python]
parameters:
- id: receiver
  label: Receiver
  dtype: enum
  default: soft
  options: [soft, joint, stage2, stage1, plain]
  option_labels: [Soft cancellation, Joint 2x2 MMSE, Two stages, One stage, Plain]
- id: pairing
  label: Pairing
  dtype: enum
  default: adjacent
  options: [adjacent, tti]
  option_labels: [Adjacent blocks, A TTI apart]
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
- {id: views, label: Views, dtype: bool, default: 'True', hide: part}
- {id: link, label: Conference Link, dtype: raw, default: None, hide: part}
- {id: feedback, label: Feedback, dtype: raw, default: None, hide: '${ ''none'' if feedback else ''part'' }'}
- {id: network_id, label: Network ID, dtype: int, default: '0', hide: '${ ''none'' if network_id else ''part'' }'}
inputs:
- {label: rx, domain: stream, dtype: complex}
outputs:
- {label: bytes, domain: stream, dtype: byte}
- {label: first, domain: stream, dtype: complex, hide: '${ not (views) }', optional: true}
- {label: second, domain: stream, dtype: complex, hide: '${ not (views) }', optional: true}
- {label: last, domain: stream, dtype: complex, hide: '${ not (views) }', optional: true}
- {label: relayed, domain: stream, dtype: float, hide: '${ not (views) }', optional: true}
- {label: direct, domain: stream, dtype: float, hide: '${ not (views) }', optional: true}
- {label: fer, domain: stream, dtype: float, hide: '${ not (views) }', optional: true}
asserts: ['${ 2 <= samples_per_symbol <= 8 }', '${ 0 <= network_id <= 65535 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.af_scfde_destination(
        receiver='${receiver}',
        pairing='${pairing}',
        samples_per_symbol=${samples_per_symbol},
        views=${views},
        link=${link})
    self.${id}.set_network_id(${network_id})
    % if str(feedback) != 'None':
    ${feedback}.add(self.${id})
    % endif
  callbacks: ['set_network_id(${network_id})']
documentation: |-
  Estimates the direct path and the path through the relay, equalises them, and decodes. Either path alone is enough.

  Receiver: Each adds a step to the last. "Plain" combines and equalises, "One stage" cancels the previous block and the mean rotation, "Two stages" cancels leakage between bins, "Joint 2x2 MMSE" solves both halves together, and "Soft cancellation" iterates with the decoder.

  Pairing: The two halves of the space-time code lie in "Adjacent blocks" blocks, which suffer less from motion, or 14 blocks apart ("A TTI apart") as in the paper.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Views: Adds the outputs after the first, which are for displays.

  Conference Link: A Conference Link or None. Over it the node tells its senders how late their bursts arrive.

  Feedback: A Feedback for retransmission or rate control, or None.

  Network ID: The identity of this network. Receivers ignore the bursts of any other, so give each network on one channel its own. From 0 to 65,535.

  These can change while it runs: Network ID.

  Input rx: One antenna's samples.

  Output bytes: The bytes of the frames that pass their CRC.

  Output first: The data symbols after the equaliser's first stage.

  Output second: Those after the second stage.

  Output last: Those after the last iteration.

  Output relayed: The response of the path through the relay in dB, as 512 numbers a burst from minus to plus half the symbol rate.

  Output direct: That of the direct path.

  Output fer: After each burst, the share of recent frames that failed or were missed.
file_format: 1
