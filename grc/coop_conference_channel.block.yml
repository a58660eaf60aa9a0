# Generated from python/coop/blocks by ./run blocks.
id: coop_conference_channel
label: Conference Channel
category: '[Coop]/Simulation'
flags: [python]
parameters:
- {id: rate, label: Rate (bit/s), dtype: real, default: '0'}
- {id: delay, label: Delay (s), dtype: real, default: '0'}
- {id: loss, label: Loss, dtype: real, default: '0'}
- {id: symbol_rate, label: Symbol Rate (Hz), dtype: real, default: 1e6, hide: part}
- {id: deadline, label: Deadline (s), dtype: real, default: '0.1', hide: part}
- {id: seed, label: Seed, dtype: int, default: '0', hide: part}
- {id: clock, label: Radio Clock, dtype: raw, default: None, hide: part}
inputs:
- {label: conf, domain: stream, dtype: byte}
outputs:
- {label: conf, domain: stream, dtype: byte}
asserts: ['${ 0 <= rate <= 1000000000000.0 }', '${ 0 <= delay <= 60 }', '${ 0 <= loss <= 1 }', '${ 1 <= symbol_rate <= 10000000000 }', '${ 0 <= deadline <= 60 }', '${ 0 <= seed <= 9223372036854775807 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.conference_channel(
        rate=${rate},
        delay=${delay},
        loss=${loss},
        symbol_rate=${symbol_rate},
        deadline=${deadline},
        seed=${seed},
        clock=${clock})
documentation: |-
  A conference link that is not free, between a relay and its destination. A message is ready when its burst has ended, and all times are the air's.

  Rate (bit/s): 0 is no limit. From 0 to 1e+12.

  Delay (s): That a message takes once it is sent. From 0 to 60.

  Loss: The share of the messages that are lost. From 0 to 1.

  Symbol Rate (Hz): The link's symbol rate. From 1 to 1e+10.

  Deadline (s): A message that would take longer is dropped before it takes any room. From 0 to 60.

  Seed: The seed of the losses. From 0 to 9.22337e+18.

  Radio Clock: A Radio Clock on a radio, and None in a simulation.

  Input conf: Conference messages.

  Output conf: Those that arrive in time.
file_format: 1
