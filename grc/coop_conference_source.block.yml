# Generated from python/coop/blocks by ./run blocks.
id: coop_conference_source
label: Conference Source
category: '[Coop]/Radios/Conference Link'
flags: [python]
parameters:
- {id: link, label: Link, dtype: raw, default: link}
- id: topic
  label: Topic
  dtype: enum
  default: payload
  options: [forward, correlations, payload, feedback, estimate, copy]
  option_labels: [Forwarded samples, Correlations (J), Payload, Feedback, Channel estimates, Partners' copies]
- {id: node, label: From Node, dtype: int, default: '1'}
outputs:
- {label: conf, domain: stream, dtype: byte}
asserts: ['${ 0 <= node <= 255 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.conference_source(
        link=${link},
        topic='${topic}',
        node=${node})
documentation: |-
  Gives another node's messages as they arrive, as for a follower's payload.

  Link: A Conference Link.

  Topic: The kind of message: "Forwarded samples", "Correlations (J)", "Payload", "Feedback", "Channel estimates" or "Partners' copies".

  From Node: The number of the node that sends them. From 0 to 255.

  Output conf: Conference messages.
file_format: 1
