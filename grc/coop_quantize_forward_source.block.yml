# Generated from python/coop/blocks by ./run blocks.
id: coop_quantize_forward_source
label: QF Source
category: '[Coop]/Nodes/Quantize-Forward'
flags: [python]
parameters:
- id: modulation
  label: Modulation
  dtype: enum
  default: bpsk
  options: [bpsk, qpsk, 8psk]
  option_labels: [BPSK, QPSK, 8PSK]
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
- {id: feedback, label: Feedback, dtype: raw, default: None, hide: '${ ''none'' if feedback else ''part'' }'}
- {id: network_id, label: Network ID, dtype: int, default: '0', hide: '${ ''none'' if network_id else ''part'' }'}
inputs:
- {label: bytes, domain: stream, dtype: byte}
outputs:
- {label: tx, domain: stream, dtype: complex}
asserts: ['${ 2 <= samples_per_symbol <= 8 }', '${ 0 <= network_id <= 65535 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.quantize_forward_source(
        modulation='${modulation}',
        samples_per_symbol=${samples_per_symbol})
    self.${id}.set_network_id(${network_id})
    % if str(feedback) != 'None':
    ${feedback}.add(self.${id})
    % endif
  callbacks: ['set_network_id(${network_id})']
documentation: |-
  Frames its bytes, encodes them with a turbo code, and leaves a slot for the relay after each burst.

  Modulation: The data's constellation.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Feedback: A Feedback for retransmission or rate control, or None.

  Network ID: The identity of this network. Receivers ignore the bursts of any other, so give each network on one channel its own. From 0 to 65,535.

  These can change while it runs: Network ID.

  Input bytes: The bytes to send.

  Output tx: Bursts of samples, for a Burst Timer or a Burst Timeline. Set that block's slot to the attribute slot, which is coop.quantize_forward_period times the samples per symbol.
file_format: 1
