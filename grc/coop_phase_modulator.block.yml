id: coop_phase_modulator

label: Phase Modulator

category: '[Coop]/Quantize-Forward'

flags: [python]

inputs:
- {label: index, domain: stream, dtype: byte}

outputs:
- {label: out, domain: stream, dtype: complex}

templates:
  imports: from gnuradio import coop
  make: coop.phase_modulator()

documentation: |
  Turns a Phase Quantizer's numbers into PSK symbols.

file_format: 1
