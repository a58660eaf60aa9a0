# Generated from python/coop/blocks by ./run blocks.
id: coop_copy_packer
label: Copy Packer
category: '[Coop]/Stages/Groups'
flags: [python]
parameters:
- id: combining
  label: Combining
  dtype: enum
  default: code
  options: [code, vote, soft]
  option_labels: [Code combining, Majority vote, Soft]
- {id: node, label: Node, dtype: int, default: '1'}
inputs:
- {label: llr, domain: stream, dtype: float}
outputs:
- {label: msg, domain: stream, dtype: byte}
asserts: ['${ 0 <= node <= 255 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.copy_packer(
        combining='${combining}',
        node=${node})
documentation: |-
  Packs a partner's copy of each burst into a conference message.

  Combining: The copies are joined by weighted bit decisions ("Code combining"), a majority ("Majority vote"), or the sum of their LLRs ("Soft"), which is best and costs 8 bits a symbol for 1.

  Node: This node's number on the conference link. The destination is 0. From 0 to 255.

  Input llr: An LLR, ln(P(0) / P(1)), for each coded bit.

  Output msg: Conference messages.
file_format: 1
