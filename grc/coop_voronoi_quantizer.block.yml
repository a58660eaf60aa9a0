id: coop_voronoi_quantizer

label: Voronoi Quantizer

category: '[Coop]/Relay'

flags: [python]

parameters:
- id: bits
  label: Bits/Sample
  dtype: int
  default: '7'
- id: compression_noise
  label: Compression Noise
  dtype: enum
  default: measured
  options:
  - measured
  - bound
  option_labels:
  - Measured
  - Rate-distortion bound
  hide: part

inputs:
- {label: sym, domain: stream, dtype: complex}

outputs:
- {label: index, domain: stream, dtype: short}
- {label: cb, domain: stream, dtype: complex, optional: true}

asserts:
- ${ 1 <= bits <= 12 }

templates:
  imports: from gnuradio import coop
  make: coop.voronoi_quantizer(bits=${bits}, compression_noise='${compression_noise}')
  callbacks:
  - set_bits(${bits})

documentation: |
  Vector quantiser with an LBG codebook, designed for each burst's channel and searched in
  full.

  The cb output shows the codebook, repeated to the burst's length. Bits/Sample can change
  while running.

file_format: 1
