id: coop_conference_packer

label: Conference Packer

category: '[Coop]/Relay'

flags: [python]

parameters:
- id: quantized
  label: Quantized Input
  dtype: bool
  default: 'True'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
- id: node
  label: Node Number
  dtype: int
  default: '1'
  hide: part

inputs:
- {label: in, domain: stream, dtype: '${ ''short'' if quantized else ''complex'' }'}

outputs:
- {label: conf, domain: stream, dtype: byte}

asserts:
- ${ 0 <= node <= 255 }

templates:
  imports: from gnuradio import coop
  make: coop.conference_packer(quantized=${quantized}, node=${node})

documentation: |
  Writes one conference message a burst: the packed indices, the channel estimate and the
  noise variances. Unquantised symbols cost 64 bits each.

file_format: 1
