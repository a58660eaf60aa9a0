# Generated from python/coop/blocks by ./run blocks.
id: coop_quantize_forward_relay
label: QF Relay
category: '[Coop]/Nodes/Quantize-Forward'
flags: [python]
parameters:
- id: relay
  label: Relay
  dtype: enum
  default: quantize
  options: [quantize, amplify, decode]
  option_labels: [Quantize, Amplify, Decode]
- {id: relay_bits, label: Bits/Symbol (Q), dtype: int, default: '2', hide: '${ ''all'' if not (relay == ''quantize'') else ''none'' }'}
- {id: turnaround, label: Turnaround (symbols), dtype: real, default: '25000'}
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
- {id: loop_delay, label: Loop Delay, dtype: raw, default: None, hide: part}
- {id: network_id, label: Network ID, dtype: int, default: '0', hide: '${ ''none'' if network_id else ''part'' }'}
inputs:
- {label: rx, domain: stream, dtype: complex}
outputs:
- {label: tx, domain: stream, dtype: complex}
asserts: ['${ 1 <= relay_bits <= 8 }', '${ 10000 <= turnaround <= 1000000 }', '${ 2 <= samples_per_symbol <= 8 }', '${ 0 <= network_id <= 65535 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.quantize_forward_relay(
        relay='${relay}',
        relay_bits=${relay_bits},
        turnaround=${turnaround},
        samples_per_symbol=${samples_per_symbol},
        loop_delay=${loop_delay})
    self.${id}.set_network_id(${network_id})
  callbacks: ['set_network_id(${network_id})', 'set_relay_bits(${relay_bits})']
documentation: |-
  Forwards each of the source's bursts in a later slot.

  Relay: "Quantize" sends each symbol's rounded phase, and "Amplify" the symbols with their noise. "Decode" sends a clean copy, or nothing if a CRC fails.

  Bits/Symbol (Q): The bits that the relay keeps of each phase. Relay and destination must agree. From 1 to 8.

  Turnaround (symbols): The relay's least time from hearing a burst to sending it on. It must cover the delay through host and radio, and relay and destination must agree. From 10,000 to 1,000,000.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Loop Delay: A Loop Delay on a radio, by which the node sends earlier. None in a simulation.

  Network ID: The identity of this network. Receivers ignore the bursts of any other, so give each network on one channel its own. From 0 to 65,535.

  These can change while it runs: Bits/Symbol (Q), Network ID.

  Input rx: One antenna's samples.

  Output tx: Bursts of samples, for a Burst Timer or a Burst Timeline.
file_format: 1
