# Generated from python/coop/blocks by ./run blocks.
id: coop_af_scfde_source
label: SC-FDE Source
category: '[Coop]/Nodes/AF SC-FDE'
flags: [python]
parameters:
- id: modulation
  label: Modulation
  dtype: enum
  default: qpsk
  options: [qpsk, 16qam, 64qam]
  option_labels: [QPSK, 16QAM, 64QAM]
- id: pairing
  label: Pairing
  dtype: enum
  default: adjacent
  options: [adjacent, tti]
  option_labels: [Adjacent blocks, A TTI apart]
- {id: turnaround, label: Turnaround (symbols), dtype: real, default: '25000'}
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
- {id: feedback, label: Feedback, dtype: raw, default: None, hide: '${ ''none'' if feedback else ''part'' }'}
- {id: network_id, label: Network ID, dtype: int, default: '0', hide: '${ ''none'' if network_id else ''part'' }'}
inputs:
- {label: bytes, domain: stream, dtype: byte}
outputs:
- {label: tx, domain: stream, dtype: complex}
asserts: ['${ 1 <= turnaround <= 16000000 }', '${ 2 <= samples_per_symbol <= 8 }', '${ 0 <= network_id <= 65535 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.af_scfde_source(
        modulation='${modulation}',
        pairing='${pairing}',
        turnaround=${turnaround},
        samples_per_symbol=${samples_per_symbol})
    self.${id}.set_network_id(${network_id})
    % if str(feedback) != 'None':
    ${feedback}.add(self.${id})
    % endif
  callbacks: ['set_network_id(${network_id})']
documentation: |-
  Sends one half of a space-time code for the relay to store, and later the other half while the relay sends the first.

  Modulation: The data's constellation.

  Pairing: The two halves of the space-time code lie in "Adjacent blocks" blocks, which suffer less from motion, or 14 blocks apart ("A TTI apart") as in the paper.

  Turnaround (symbols): The relay's least time from hearing a burst to sending it on. It must cover the delay through host and radio, and source and relay must agree. From 1 to 1.6e+07.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Feedback: A Feedback for retransmission or rate control, or None.

  Network ID: The identity of this network. Receivers ignore the bursts of any other, so give each network on one channel its own. From 0 to 65,535.

  These can change while it runs: Network ID.

  Input bytes: The bytes to send.

  Output tx: Bursts of samples, for a Burst Timer or a Burst Timeline. Set that block's slot to the attribute slot, which is coop.af_scfde_period times the samples per symbol.
file_format: 1
