# Generated from python/coop/blocks by ./run blocks.
id: coop_modulo_quantizer
label: Modulo Quantizer
category: '[Coop]/Stages/Virtual MIMO Relay'
flags: [python]
parameters:
- {id: bits, label: Bits/Sample, dtype: int, default: '5', hide: '${ ''all'' if not (not mean_bits) else ''none'' }'}
- {id: mean_bits, label: 'Mean Bits (0: fixed)', dtype: real, default: '0'}
- {id: other_bytes, label: Other Bytes/Burst, dtype: int, default: '0', hide: '${ ''all'' if not (mean_bits) else ''part'' }'}
inputs:
- {label: in, domain: stream, dtype: complex}
- {label: estimates, domain: stream, dtype: byte}
outputs:
- {label: out, domain: stream, dtype: short}
asserts: ['${ 1 <= bits <= 8 }', '${ 0 <= other_bytes <= 1000 }', '${ mean_bits == 0 or 0.5 <= mean_bits <= 8 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.modulo_quantizer(
        bits=${bits},
        mean_bits=${mean_bits},
        other_bytes=${other_bytes})
  callbacks: ['set_bits(${bits})', 'set_mean_bits(${mean_bits})']
documentation: |-
  A Wyner-Ziv quantiser. It sends each sample's place in a repeating grid, and the destination's own samples settle which repetition is meant. Without the destination's estimate, a burst goes through TSVQ.

  Bits/Sample: The bits for each complex sample. From 1 to 8.

  Mean Bits (0: fixed): A budget of 0.5 to 8 bits a sample, within which each burst gets 0 to 8. With 0, all get Bits/Sample.

  Other Bytes/Burst: What else the relay sends for each burst, which the budget covers too. From 0 to 1,000.

  These can change while it runs: Bits/Sample, Mean Bits (0: fixed).

  Input in: A burst's data symbols with their channel, from a Channel Estimator.

  Input estimates: The messages of the destination's Estimate Packer.

  Output out: Each sample's index, for a Conference Packer.
file_format: 1
