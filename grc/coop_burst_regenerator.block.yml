id: coop_burst_regenerator

label: Burst Regenerator

category: '[Coop]/Quantize-Forward'

flags: [python]

inputs:
- {label: in, domain: stream, dtype: complex}

outputs:
- {label: out, domain: stream, dtype: complex}

templates:
  imports: from gnuradio import coop
  make: coop.burst_regenerator()

documentation: |
  For a relay that decodes: it gives a source's burst without noise if all its CRCs hold,
  and otherwise nothing.

file_format: 1
