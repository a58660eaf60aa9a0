# Generated from python/coop/blocks by ./run blocks.
id: coop_burst_deframer
label: Burst Deframer
category: '[Coop]/Stages/Receive'
flags: [python]
parameters:
- {id: window, label: FER Window (frames), dtype: int, default: '2000', hide: part}
- {id: users, label: Users, dtype: int, default: '1', hide: '${ ''none'' if users > 1 else ''part'' }'}
inputs:
- {label: bits, domain: stream, dtype: byte}
outputs:
- {label: bytes, domain: stream, dtype: byte, multiplicity: '${ users }'}
- {label: fer, domain: stream, dtype: float, optional: true}
asserts: ['${ 1 <= window <= 1000000000 }', '${ 1 <= users <= 4 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.burst_deframer(
        window=${window},
        users=${users})
  callbacks: ['set_window(${window})']
documentation: |-
  Undoes a Burst Framer, and drops the frames that fail their CRC.

  FER Window (frames): The frames over which the error rate is averaged. From 1 to 1e+09.

  Users: The single-antenna sources that send at once. From 1 to 4.

  These can change while it runs: FER Window (frames).

  Input bits: Bursts of information bits, one in each byte.

  Output bytes: The bytes of the frames that pass their CRC.

  Output fer: After each burst, the share of recent frames that failed or were missed.
file_format: 1
