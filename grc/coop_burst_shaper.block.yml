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
- id: antennas
  label: Antennas
  dtype: int
  default: '2'
  hide: part

inputs:
- {label: sym, domain: stream, dtype: complex}

outputs:
- {label: tx, domain: stream, dtype: complex, multiplicity: '${antennas}'}

asserts:
- ${ 2 <= samples_per_symbol <= 8 }
- ${ 1 <= antennas <= 4 }

templates:
  imports: from gnuradio import coop
  make: coop.burst_shaper(samples_per_symbol=${samples_per_symbol}, antennas=${antennas})

documentation: |
  Adds preamble, header and pilots, shapes root-raised-cosine pulses (roll-off 0.35), and pads
  each burst with silence. Each antenna's rms level is 12 dB below full scale.

file_format: 1
