id: coop_conference_source

label: Conference Source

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
  default: payload
  options:
  - forward
  - correlations
  - payload
  - feedback
  - estimate
  option_labels:
  - Forward
  - Correlations
  - Payload
  - Feedback
  - Estimate
- id: node
  label: From Node
  dtype: int
  default: '1'

outputs:
- {label: conf, domain: stream, dtype: byte}

asserts:
- ${ 0 <= node <= 255 }

templates:
  imports: from gnuradio import coop
  make: coop.conference_source(link=${link}, topic='${topic}', node=${node})

documentation: |
  Gives a peer's messages of one topic as they come, for a node that need not wait for
  them.

file_format: 1
