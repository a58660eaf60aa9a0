# Generated from python/coop/blocks by ./run blocks.
id: coop_conference_bridge
label: Conference Bridge
category: '[Coop]/Radios/Conference Link'
flags: [python]
parameters:
- {id: link, label: Link, dtype: raw, default: link}
- id: topic
  label: Topic
  dtype: enum
  default: feedback
  options: [forward, correlations, payload, feedback, estimate, copy]
  option_labels: [Forwarded samples, Correlations (J), Payload, Feedback, Channel estimates, Partners' copies]
- {id: node, label: From Node, dtype: int, default: '0'}
inputs:
- {id: in, domain: message, optional: true}
- {id: until, domain: message, optional: true}
outputs:
- {id: out, domain: message, optional: true}
asserts: ['${ 0 <= node <= 255 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.conference_bridge(
        link=${link},
        topic='${topic}',
        node=${node})
documentation: |-
  Joins message ports to the conference link in both directions, as for a receiver's carrier offsets.

  Link: A Conference Link.

  Topic: The kind of message: "Forwarded samples", "Correlations (J)", "Payload", "Feedback", "Channel estimates" or "Partners' copies".

  From Node: The number of the node that sends them. From 0 to 255.

  Input in: Conference messages to send, as vectors of bytes.

  Input until: Anything. The bridge ends when the block that is connected here does.

  Output out: The messages that arrive.
file_format: 1
