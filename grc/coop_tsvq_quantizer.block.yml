# Generated from python/coop/blocks by ./run blocks.
id: coop_tsvq_quantizer
label: TSVQ Quantizer
category: '[Coop]/Stages/Virtual MIMO Relay'
flags: [python]
parameters:
- {id: bits, label: Bits/Sample, dtype: int, default: '7'}
- {id: middle_bits, label: Middle Bits (C2), dtype: int, default: '1'}
- id: split
  label: Split By
  dtype: enum
  default: polar
  options: [polar, magnitude]
  option_labels: [Magnitude and phase, Magnitude]
  hide: part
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
asserts: ['${ 1 <= bits <= 12 }', '${ 0 <= middle_bits <= 11 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.tsvq_quantizer(
        bits=${bits},
        middle_bits=${middle_bits},
        split='${split}',
        compression_noise='${compression_noise}')
  callbacks: ['set_bits(${bits})', 'set_middle_bits(${middle_bits})']
documentation: |-
  Designs a codebook for each burst's channel, and searches it as a tree: two bits give the quadrant, the middle bits a group, and the rest the nearest codeword in it.

  Bits/Sample: The bits for each complex sample. From 1 to 12.

  Middle Bits (C2): Bits of TSVQ's middle stage (the paper's C2). More are faster and a little less exact. It is cut to what the quadrant leaves. From 0 to 11.

  Split By: TSVQ groups its codewords by magnitude and phase in turn ("Magnitude and phase"), or by "Magnitude" alone as in the paper.

  Compression Noise: The error variance that the relay reports: what it finds ("Measured"), or the rate-distortion "Rate-distortion bound".

  These can change while it runs: Bits/Sample, Middle Bits (C2).

  Input sym: A burst's data symbols with their channel, from a Channel Estimator.

  Output index: Each sample's index, for a Conference Packer.

  Output cb: The points that the quantiser can send, for a constellation display.
file_format: 1
