# Generated from python/coop/blocks by ./run blocks.
id: coop_quantize_forward_destination
label: QF Destination
category: '[Coop]/Nodes/Quantize-Forward'
flags: [python]
parameters:
- id: receiver
  label: Receiver
  dtype: enum
  default: em-exact
  options: [em-exact, em, pilot]
  option_labels: ['EM, exact likelihood', EM, Pilots only]
- id: relay
  label: Relay
  dtype: enum
  default: quantize
  options: [quantize, amplify, decode, none]
  option_labels: [Quantize, Amplify, Decode, None]
- {id: relay_bits, label: Bits/Symbol (Q), dtype: int, default: '2', hide: '${ ''all'' if not (relay == ''quantize'') else ''none'' }'}
- {id: turnaround, label: Turnaround (symbols), dtype: real, default: '25000', hide: '${ ''all'' if not (relay != ''none'') else ''none'' }'}
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
- {id: link, label: Conference Link, dtype: raw, default: None, hide: part}
- {id: feedback, label: Feedback, dtype: raw, default: None, hide: '${ ''none'' if feedback else ''part'' }'}
- {id: network_id, label: Network ID, dtype: int, default: '0', hide: '${ ''none'' if network_id else ''part'' }'}
inputs:
- {label: rx, domain: stream, dtype: complex}
outputs:
- {label: bytes, domain: stream, dtype: byte}
- {label: first, domain: stream, dtype: complex, optional: true}
- {label: last, domain: stream, dtype: complex, optional: true}
- {label: iterations, domain: stream, dtype: float, optional: true}
- {label: fer, domain: stream, dtype: float, optional: true}
asserts: ['${ 1 <= relay_bits <= 8 }', '${ 10000 <= turnaround <= 1000000 }', '${ 2 <= samples_per_symbol <= 8 }', '${ 0 <= network_id <= 65535 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.quantize_forward_destination(
        receiver='${receiver}',
        relay='${relay}',
        relay_bits=${relay_bits},
        turnaround=${turnaround},
        samples_per_symbol=${samples_per_symbol},
        link=${link})
    self.${id}.set_network_id(${network_id})
    % if str(feedback) != 'None':
    ${feedback}.add(self.${id})
    % endif
  callbacks: ['set_network_id(${network_id})', 'set_relay_bits(${relay_bits})']
documentation: |-
  Decodes from the source's burst and the relay's copy, or from either alone. After each iteration of its turbo decoder, it improves its channel estimates by EM.

  Receiver: "Pilots only" keeps the pilots' estimate. "EM" updates it, and takes the relay's quantisation for noise. "EM, exact likelihood" also models the quantiser.

  Relay: What the relay does: "Quantize", "Amplify", "Decode", or "None".

  Bits/Symbol (Q): The bits that the relay keeps of each phase. Relay and destination must agree. From 1 to 8.

  Turnaround (symbols): The relay's least time from hearing a burst to sending it on. It must cover the delay through host and radio, and relay and destination must agree. From 10,000 to 1,000,000.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Conference Link: A Conference Link or None. Over it the node tells its senders how late their bursts arrive.

  Feedback: A Feedback for retransmission or rate control, or None.

  Network ID: The identity of this network. Receivers ignore the bursts of any other, so give each network on one channel its own. From 0 to 65,535.

  These can change while it runs: Bits/Symbol (Q), Network ID.

  Input rx: One antenna's samples.

  Output bytes: The bytes of the frames that pass their CRC.

  Output first: The symbols as first combined.

  Output last: The symbols that the decoder expects after its last iteration.

  Output iterations: The iterations of each burst, up to 12.

  Output fer: After each burst, the share of recent frames that failed or were missed.
file_format: 1
