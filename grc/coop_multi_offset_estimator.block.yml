# Generated from python/coop/blocks by ./run blocks.
id: coop_multi_offset_estimator
label: Multi-Offset Estimator
category: '[Coop]/Stages/Groups'
flags: [python]
parameters:
- id: estimator
  label: Estimator
  dtype: string
  default: joint-ml
  options: [joint-ml, training, blind, none]
  option_labels: [Joint ML, Training, Blind, None]
- {id: node, label: Node Number, dtype: int, default: '0', hide: part}
inputs:
- {label: in, domain: stream, dtype: complex}
outputs:
- {label: out, domain: stream, dtype: complex}
- {id: feedback, domain: message, optional: true}
asserts: ['${ 0 <= node <= 255 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.multi_offset_estimator(
        estimator=${estimator},
        node=${node})
  callbacks: ['set_estimator(${estimator})']
documentation: |-
  Estimates the gain and the carrier offset of each of the senders of a burst.

  Estimator: "Joint ML" fits both gains and both offsets to pilots and data. "Training" measures the rotation over known symbols, and "Blind" finds lines in the fourth power: those two are coarse. "None" takes the offsets to be 0.

  Node Number: This node's number on the conference link. The destination is 0. From 0 to 255.

  These can change while it runs: Estimator.

  Input in: Every symbol of a burst, from a Burst Synchronizer.

  Output out: The same burst, with gains and offsets (cycles per symbol) in its tag.

  Output feedback: The carrier offsets, for the senders.
file_format: 1
