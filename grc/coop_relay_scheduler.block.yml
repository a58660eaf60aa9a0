# Generated from python/coop/blocks by ./run blocks.
id: coop_relay_scheduler
label: Relay Scheduler
category: '[Coop]/Stages/Quantize-Forward'
flags: [python]
parameters:
- {id: turnaround, label: Turnaround (symbols), dtype: real, default: '25000'}
- {id: loop_delay, label: Loop Delay, dtype: raw, default: None, hide: part}
- {id: relay, label: Relay's Number, dtype: int, default: '0', hide: part}
inputs:
- {label: in, domain: stream, dtype: complex}
outputs:
- {label: out, domain: stream, dtype: complex}
asserts: ['${ 0 <= turnaround <= 1000000000 }', '${ 0 <= relay <= 7 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.relay_scheduler(
        turnaround=${turnaround},
        loop_delay=${loop_delay},
        relay=${relay})
documentation: |-
  Makes all the symbols of a source's burst the data of a relay's, and sets the time of that.

  Turnaround (symbols): From the start of the source's burst to that of the relay's. From 0 to 1e+09.

  Loop Delay: A Loop Delay on a radio, by which the node sends earlier. None in a simulation.

  Relay's Number: Above 0 it takes the data symbols of a group of one, and the burst keeps its format and names this relay. So several relays can have slots of their own. From 0 to 7.

  Input in: The symbols to forward.

  Output out: The relay's data symbols, for a Group Shaper.
file_format: 1
