# Generated from python/coop/blocks by ./run blocks.
id: coop_conference_receiver
label: Conference Receiver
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
- {id: node, label: From Node, dtype: int, default: '1'}
- {id: deadline, label: Deadline (s), dtype: real, default: '0.1'}
- {id: carrier_per_symbol_rate, label: Carrier / Symbol Rate, dtype: real, default: '0', hide: '${ ''all'' if not (topic == ''correlations'') else ''part'' }'}
inputs:
- {label: own, domain: stream, dtype: '${ ''byte'' if topic == ''correlations'' else ''complex'' }'}
outputs:
- {label: conf, domain: stream, dtype: byte}
asserts: ['${ 0 <= node <= 255 }', '${ 0 <= deadline <= 60 }', '${ 0 <= carrier_per_symbol_rate <= 1000000 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.conference_receiver(
        link=${link},
        topic='${topic}',
        node=${node},
        deadline=${deadline},
        carrier_per_symbol_rate=${carrier_per_symbol_rate})
  callbacks: ['set_deadline(${deadline})']
documentation: |-
  Matches another node's messages to the bursts that this node has heard, and goes on without one that is late.

  Link: A Conference Link.

  Topic: The kind of message: "Forwarded samples", "Correlations (J)", "Payload", "Feedback", "Channel estimates" or "Partners' copies".

  From Node: The number of the node that sends them. From 0 to 255.

  Deadline (s): How long to wait for each message. From 0 to 60.

  Carrier / Symbol Rate: For a joint estimator that goes by timestamps, and otherwise 0. From 0 to 1,000,000.

  These can change while it runs: Deadline (s).

  Input own: This node's data symbols, or for correlations its own J.

  Output conf: Each burst's message or a mark that it is absent, and the messages for bursts that this node missed.
file_format: 1
