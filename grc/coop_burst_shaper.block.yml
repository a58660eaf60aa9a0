id: coop_burst_shaper

label: Burst Shaper

category: '[Coop]/Transmit'

flags: [python]

parameters:
- id: samples_per_symbol
  label: Samples/Symbol
  dtype: int
  default: '2'
  hide: part

inputs:
- {label: sym, domain: stream, dtype: complex}

outputs:
- {label: tx0, domain: stream, dtype: complex}
- {label: tx1, domain: stream, dtype: complex}

asserts:
- ${ 2 <= samples_per_symbol <= 8 }

templates:
  imports: from gnuradio import coop
  make: coop.burst_shaper(samples_per_symbol=${samples_per_symbol})

documentation: |
  Adds preamble, header and pilots, shapes root-raised-cosine pulses (roll-off 0.35), and
  pads each burst with silence. Each antenna's rms level is 12 dB below full scale.

file_format: 1
