id: coop_modulo_quantizer

label: Modulo Quantizer

category: '[Coop]/Relay'

flags: [python]

parameters:
- id: bits
  label: Bits/Sample
  dtype: int
  default: '5'
  hide: ${'all' if mean_bits else 'none'}
- id: mean_bits
  label: 'Mean Bits (0: fixed)'
  dtype: real
  default: '0.0'
- id: other_bytes
  label: Other Bytes/Burst
  dtype: int
  default: '0'
  hide: part

inputs:
- {label: in, domain: stream, dtype: complex}
- {label: estimates, domain: stream, dtype: byte}

outputs:
- {label: out, domain: stream, dtype: short}

asserts:
- ${ 1 <= bits <= 8 }
- ${ mean_bits == 0 or 0.5 <= mean_bits <= 8 }
- ${ 0 <= other_bytes <= 1000 }

templates:
  imports: from gnuradio import coop
  make: coop.modulo_quantizer(bits=${bits}, mean_bits=${mean_bits}, other_bytes=${other_bytes})
  callbacks:
  - set_bits(${bits})
  - set_mean_bits(${mean_bits})

documentation: |
  Sends each sample's cell modulo a period, which it chooses so that the destination's own
  samples settle the rest. A burst without an estimate is quantised by TSVQ.

  With Mean Bits it chooses from 0 to 8 bits for each burst, and keeps its messages and the
  relay's Other Bytes within that mean a sample.

file_format: 1
