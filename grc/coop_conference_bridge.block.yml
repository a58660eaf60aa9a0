id: coop_conference_bridge

label: Conference Bridge

category: '[Coop]/Radios'

flags: [python]

parameters:
- id: link
  label: Link
  dtype: raw
  default: link
- id: topic
  label: Topic
  dtype: enum
  default: feedback
  options:
  - forward
  - correlations
  - payload
  - feedback
  option_labels:
  - Forward
  - Correlations
  - Payload
  - Feedback
- id: node
  label: From Node
  dtype: int
  default: '0'

inputs:
- {id: in, domain: message, optional: true}
- {id: until, domain: message, optional: true}

outputs:
- {id: out, domain: message, optional: true}

asserts:
- ${ 0 <= node <= 255 }

templates:
  imports: from gnuradio import coop
  make: coop.conference_bridge(link=${link}, topic='${topic}', node=${node})

documentation: |
  Joins message ports to the conference link. What comes in goes to the peers, and a
  peer's messages of one topic come out. It ends with a block that feeds it: for that,
  connect any messages to the until port.

file_format: 1
