# Generated from python/coop/blocks by ./run blocks.
id: coop_af_scfde_relay
label: SC-FDE Relay
category: '[Coop]/Nodes/AF SC-FDE'
flags: [python]
parameters:
- {id: turnaround, label: Turnaround (symbols), dtype: real, default: '25000'}
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
- {id: loop_delay, label: Loop Delay, dtype: raw, default: None, hide: part}
- {id: network_id, label: Network ID, dtype: int, default: '0', hide: '${ ''none'' if network_id else ''part'' }'}
inputs:
- {label: rx, domain: stream, dtype: complex}
outputs:
- {label: tx, domain: stream, dtype: complex}
asserts: ['${ 1 <= turnaround <= 16000000 }', '${ 2 <= samples_per_symbol <= 8 }', '${ 0 <= network_id <= 65535 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.af_scfde_relay(
        turnaround=${turnaround},
        samples_per_symbol=${samples_per_symbol},
        loop_delay=${loop_delay})
    self.${id}.set_network_id(${network_id})
  callbacks: ['set_network_id(${network_id})']
documentation: |-
  Stores each burst that is meant for it, scales it to full power, and sends it on later.

  Turnaround (symbols): The relay's least time from hearing a burst to sending it on. It must cover the delay through host and radio, and source and relay must agree. From 1 to 1.6e+07.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Loop Delay: A Loop Delay on a radio, by which the node sends earlier. None in a simulation.

  Network ID: The identity of this network. Receivers ignore the bursts of any other, so give each network on one channel its own. From 0 to 65,535.

  These can change while it runs: Network ID.

  Input rx: One antenna's samples.

  Output tx: Bursts of samples, for a Burst Timer or a Burst Timeline.
file_format: 1
