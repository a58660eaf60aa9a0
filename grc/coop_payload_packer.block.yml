# Generated from python/coop/blocks by ./run blocks.
id: coop_payload_packer
label: Payload Packer
category: '[Coop]/Stages/Groups'
flags: [python]
parameters:
- {id: node, label: Node Number, dtype: int, default: '1', hide: part}
- {id: sender, label: For Sender, dtype: int, default: '1'}
inputs:
- {label: bits, domain: stream, dtype: byte}
outputs:
- {label: conf, domain: stream, dtype: byte}
asserts: ['${ 0 <= node <= 255 }', '${ 1 <= sender <= 7 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.payload_packer(
        node=${node},
        sender=${sender})
documentation: |-
  Packs a leader's information bits into conference messages, for a Slot Follower.

  Node Number: This node's number on the conference link. The destination is 0. From 0 to 255.

  For Sender: The follower's place in the space-time code. The leader has 0. From 1 to 7.

  Input bits: Bursts of information bits, one in each byte.

  Output conf: Conference messages.
file_format: 1
