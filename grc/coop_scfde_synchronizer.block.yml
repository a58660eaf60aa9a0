# Generated from python/coop/blocks by ./run blocks.
id: coop_scfde_synchronizer
label: SC-FDE Synchronizer
category: '[Coop]/Stages/AF SC-FDE'
flags: [python]
parameters:
- id: bursts
  label: Bursts
  dtype: enum
  default: cooperate
  options: [cooperate, listen]
  option_labels: [For the destination, For the relay]
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
- {id: network_id, label: Network ID, dtype: int, default: '0', hide: '${ ''none'' if network_id else ''part'' }'}
inputs:
- {label: in, domain: stream, dtype: complex}
outputs:
- {label: out, domain: stream, dtype: complex}
asserts: ['${ 2 <= samples_per_symbol <= 8 }', '${ 0 <= network_id <= 65535 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.scfde_synchronizer(
        bursts='${bursts}',
        samples_per_symbol=${samples_per_symbol})
    self.${id}.set_network_id(${network_id})
  callbacks: ['set_network_id(${network_id})']
documentation: |-
  Finds SC-FDE bursts, even through strong echoes, and reads their headers and carrier offsets.

  Bursts: The slot in which source and relay send together ("For the destination"), or the source alone ("For the relay").

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Network ID: The identity of this network. Receivers ignore the bursts of any other, so give each network on one channel its own. From 0 to 65,535.

  These can change while it runs: Network ID.

  Input in: One antenna's samples.

  Output out: Each burst's samples as they came.
file_format: 1
