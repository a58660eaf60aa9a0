# Generated from python/coop/blocks by ./run blocks.
id: coop_voronoi_quantizer
label: Voronoi Quantizer
category: '[Coop]/Stages/Virtual MIMO Relay'
flags: [python]
parameters:
- {id: bits, label: Bits/Sample, dtype: int, default: '7'}
- id: compression_noise
  label: Compression Noise
  dtype: enum
  default: measured
  options: [measured, bound]
  option_labels: [Measured, Rate-distortion bound]
  hide: part
inputs:
- {label: sym, domain: stream, dtype: complex}
outputs:
- {label: index, domain: stream, dtype: short}
- {label: cb, domain: stream, dtype: complex, optional: true}
asserts: ['${ 1 <= bits <= 12 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.voronoi_quantizer(
        bits=${bits},
        compression_noise='${compression_noise}')
  callbacks: ['set_bits(${bits})']
documentation: |-
  Designs a codebook for each burst's channel by the LBG algorithm, and takes each sample's nearest codeword.

  Bits/Sample: The bits for each complex sample. From 1 to 12.

  Compression Noise: The error variance that the relay reports: what it finds ("Measured"), or the rate-distortion "Rate-distortion bound".

  These can change while it runs: Bits/Sample.

  Input sym: A burst's data symbols with their channel, from a Channel Estimator.

  Output index: Each sample's index, for a Conference Packer.

  Output cb: The points that the quantiser can send, for a constellation display.
file_format: 1
