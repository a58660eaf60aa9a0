id: coop_payload_packer

label: Payload Packer

category: '[Coop]/Groups'

flags: [python]

parameters:
- id: node
  label: Node Number
  dtype: int
  default: '1'
  hide: part
- id: sender
  label: For Sender
  dtype: int
  default: '1'

inputs:
- {label: bits, domain: stream, dtype: byte}

outputs:
- {label: conf, domain: stream, dtype: byte}

asserts:
- ${ 0 <= node <= 255 }
- ${ 1 <= sender <= 7 }

templates:
  imports: from gnuradio import coop
  make: coop.payload_packer(node=${node}, sender=${sender})

documentation: |
  Writes a leader's information bits as conference messages, for the follower with that
  place in the code.

file_format: 1
