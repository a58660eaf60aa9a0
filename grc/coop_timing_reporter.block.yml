# Generated from python/coop/blocks by ./run blocks.
id: coop_timing_reporter
label: Timing Reporter
category: '[Coop]/Radios'
flags: [python]
parameters:
- {id: link, label: Conference Link, dtype: raw, default: link}
- {id: inputs, label: Inputs, dtype: int, default: '1', hide: part}
- {id: earlier, label: Earlier (symbols), dtype: real, default: '0', hide: '${ ''all'' if not (inputs > 1) else ''none'' }'}
inputs:
- {label: in, domain: stream, dtype: complex, multiplicity: '${ inputs }'}
asserts: ['${ 1 <= inputs <= 2 }', '${ 0 <= earlier <= 1000000000 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.timing_reporter(
        link=${link},
        inputs=${inputs},
        earlier=${earlier})
documentation: |-
  Tells each sender's Loop Delay how late its bursts arrive.

  Conference Link: A Conference Link.

  Inputs: 1 for senders that transmit together, or 2 for a source and a relay with separate slots. From 1 to 2.

  Earlier (symbols): What the second input's synchroniser subtracts from its times. From 0 to 1e+09.

  Input in: Bursts from a Burst Synchronizer or an SC-FDE Sampler, the source's first.
file_format: 1
