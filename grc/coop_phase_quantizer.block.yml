# Generated from python/coop/blocks by ./run blocks.
id: coop_phase_quantizer
label: Phase Quantizer
category: '[Coop]/Stages/Quantize-Forward'
flags: [python]
parameters:
- {id: bits, label: Bits/Symbol (Q), dtype: int, default: '2'}
inputs:
- {label: in, domain: stream, dtype: complex}
outputs:
- {label: index, domain: stream, dtype: byte}
asserts: ['${ 1 <= bits <= 8 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.phase_quantizer(
        bits=${bits})
  callbacks: ['set_bits(${bits})']
documentation: |-
  Rounds each symbol's phase to one of a few equally spaced angles. It needs no channel estimate.

  Bits/Symbol (Q): The bits for each phase. From 1 to 8.

  These can change while it runs: Bits/Symbol (Q).

  Input in: Every symbol of a burst, from a Burst Synchronizer.

  Output index: The index of each symbol's angle.
file_format: 1
