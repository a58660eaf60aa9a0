# Generated from python/coop/blocks by ./run blocks.
id: coop_estimate_packer
label: Estimate Packer
category: '[Coop]/Stages/Virtual MIMO Relay'
flags: [python]
parameters:
- {id: node, label: Node Number, dtype: int, default: '0', hide: part}
inputs:
- {label: in, domain: stream, dtype: complex}
outputs:
- {label: out, domain: stream, dtype: byte}
asserts: ['${ 0 <= node <= 255 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.estimate_packer(
        node=${node})
documentation: |-
  Packs the destination's channel estimate of each burst into a message for a Modulo Quantizer.

  Node Number: This node's number on the conference link. The destination is 0. From 0 to 255.

  Input in: A burst's data symbols with their channel, from a Channel Estimator.

  Output out: Conference messages.
file_format: 1
