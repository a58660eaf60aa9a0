# Generated from python/coop/blocks by ./run blocks.
id: coop_conference_sender
label: Conference Sender
category: '[Coop]/Radios/Conference Link'
flags: [python]
parameters:
- {id: link, label: Link, dtype: raw, default: link}
- id: topic
  label: Topic
  dtype: enum
  default: forward
  options: [forward, correlations, payload, feedback, estimate, copy]
  option_labels: [Forwarded samples, Correlations (J), Payload, Feedback, Channel estimates, Partners' copies]
inputs:
- {label: conf, domain: stream, dtype: byte}
templates:
  imports: from gnuradio import coop
  make: |-
    coop.conference_sender(
        link=${link},
        topic='${topic}')
documentation: |-
  Sends conference messages, and tells the other nodes while nothing is heard. It never waits: what a node cannot take is dropped and counted.

  Link: A Conference Link.

  Topic: The kind of message: "Forwarded samples", "Correlations (J)", "Payload", "Feedback", "Channel estimates" or "Partners' copies".

  Input conf: Conference messages.
file_format: 1
