# Generated from python/coop/blocks by ./run blocks.
id: coop_conference_packer
label: Conference Packer
category: '[Coop]/Stages/Virtual MIMO Relay'
flags: [python]
parameters:
- id: quantized
  label: Quantized Input
  dtype: bool
  default: 'True'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
- {id: node, label: Node Number, dtype: int, default: '1', hide: part}
inputs:
- {label: in, domain: stream, dtype: '${ ''short'' if quantized else ''complex'' }'}
outputs:
- {label: conf, domain: stream, dtype: byte}
asserts: ['${ 0 <= node <= 255 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.conference_packer(
        quantized=${quantized},
        node=${node})
documentation: |-
  Packs a burst's samples, channel estimate and noise variances into one conference message.

  Quantized Input: Whether a quantiser comes first. Otherwise each symbol costs 64 bits.

  Node Number: This node's number on the conference link. The destination is 0. From 0 to 255.

  Input in: A quantiser's indices, or data symbols.

  Output conf: Conference messages.
file_format: 1
