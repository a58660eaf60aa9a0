id: coop_estimate_packer

label: Estimate Packer

category: '[Coop]/Relay'

flags: [python]

parameters:
- id: node
  label: Node Number
  dtype: int
  default: '0'
  hide: part

inputs:
- {label: in, domain: stream, dtype: complex}

outputs:
- {label: out, domain: stream, dtype: byte}

asserts:
- ${ 0 <= node <= 255 }

templates:
  imports: from gnuradio import coop
  make: coop.estimate_packer(node=${node})

documentation: |
  Takes the destination's data symbols, and gives its channel estimate of each burst as a
  conference message, for a Modulo Quantizer.

file_format: 1
