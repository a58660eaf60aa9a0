# Generated from python/coop/blocks by ./run blocks.
id: coop_burst_timeline
label: Burst Timeline
category: '[Coop]/Simulation'
flags: [python]
parameters:
- {id: slot, label: Slot (samples), dtype: int, default: '0'}
- {id: quiet, label: Quiet (samples), dtype: int, default: '131072', hide: part}
inputs:
- {label: in, domain: stream, dtype: complex}
outputs:
- {label: out, domain: stream, dtype: complex}
asserts: ['${ 0 <= slot <= 100000000 }', '${ 0 <= quiet <= 100000000 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.burst_timeline(
        slot=${slot},
        quiet=${quiet})
documentation: |-
  Places bursts in a continuous stream with zeros between them, as a Burst Timer and a radio do.

  Slot (samples): The bursts' spacing. With 0, each goes to the time in its tag, as a relay's or a follower's must. From 0 to 1e+08.

  Quiet (samples): The zeros after a source's last burst, in which a relay sends its last copy. From 0 to 1e+08.

  Input in: Bursts of samples.

  Output out: The stream, for a Radio Channel.
file_format: 1
