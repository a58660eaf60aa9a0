# Generated from python/coop/blocks by ./run blocks.
id: coop_slot_follower
label: Slot Follower
category: '[Coop]/Stages/Groups'
flags: [python]
parameters:
- {id: slot, label: Slot (symbols), dtype: real, default: 'coop.slot_symbols(''qpsk'', 8, 600)'}
- {id: turnaround, label: Turnaround (symbols), dtype: real, default: '40000'}
- {id: clock, label: Radio Clock, dtype: raw, default: None, hide: part}
- {id: loop_delay, label: Loop Delay, dtype: raw, default: None, hide: part}
- {id: beacons, label: Leader's Beacons, dtype: int, default: '0', hide: part}
inputs:
- {label: leader, domain: stream, dtype: complex}
- {label: conf, domain: stream, dtype: byte}
outputs:
- {label: bits, domain: stream, dtype: byte}
asserts: ['${ 0 <= beacons <= 1000 }', '${ 100 <= slot <= turnaround <= 500 * slot }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.slot_follower(
        slot=${slot},
        turnaround=${turnaround},
        clock=${clock},
        loop_delay=${loop_delay},
        beacons=${beacons})
documentation: |-
  Tracks a leader's slots and clock, and times each payload for its slot. On a radio it first sends only preambles, until the receiver reports that the two are aligned.

  Slot (symbols): From one of the leader's bursts to the next.

  Turnaround (symbols): How long before its time a follower or helper prepares a burst. It must cover the delay through host and radio, and all senders must agree.

  Radio Clock: A Radio Clock on a radio, where a slot whose payload is late is skipped. With None the block waits.

  Loop Delay: A Loop Delay on a radio, by which the node sends earlier. None in a simulation.

  Leader's Beacons: Those that the leader sends before every burst. The follower joins only if it has heard one. From 0 to 1,000.

  Input leader: From a Burst Synchronizer that listens to the leader's preambles.

  Input conf: The leader's payload, directly or over the conference link.

  Output bits: Bursts of information bits, one in each byte.
file_format: 1
