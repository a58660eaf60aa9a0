# Generated from python/coop/blocks by ./run blocks.
id: coop_relay_quantizer
label: Relay Quantizer
category: '[Coop]/Stages/Virtual MIMO Relay'
flags: [python]
parameters:
- {id: quantizer, label: Quantizer, dtype: string, default: uniform}
- {id: bits, label: Bits/Sample, dtype: int, default: '7', hide: '${ ''all'' if not (''.py'' not in quantizer or not coop._fixes_bits(quantizer)) else ''none'' }'}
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
asserts: ['${ 1 <= bits <= 32 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.relay_quantizer(
        quantizer=${quantizer},
        bits=${bits},
        compression_noise='${compression_noise}')
  callbacks: ['set_bits(${bits})']
documentation: |-
  Compresses with a quantiser that you choose by name, which may be your own.

  Quantizer: uniform, voronoi, tsvq, trellis, bfp, or a coop.Quantizer or FILE.py:Class. A destination in another flowgraph must name the same plug-in.

  Bits/Sample: The bits for each complex sample. From 1 to 32.

  Compression Noise: The error variance that the relay reports: what it finds ("Measured"), or the rate-distortion "Rate-distortion bound".

  These can change while it runs: Bits/Sample.

  Input sym: A burst's data symbols with their channel, from a Channel Estimator.

  Output index: Each sample's index, for a Conference Packer.

  Output cb: The points that the quantiser can send, for a constellation display.
file_format: 1
