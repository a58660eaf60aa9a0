# Generated from python/coop/blocks by ./run blocks.
id: coop_phase_modulator
label: Phase Modulator
category: '[Coop]/Stages/Quantize-Forward'
flags: [python]
inputs:
- {label: index, domain: stream, dtype: byte}
outputs:
- {label: out, domain: stream, dtype: complex}
templates: {imports: from gnuradio import coop, make: coop.phase_modulator()}
documentation: |-
  Turns the indices of a Phase Quantizer into PSK symbols.

  Input index: The index of each symbol's angle.

  Output out: Symbols of unit magnitude, for a Relay Scheduler.
file_format: 1
