id: coop_multi_offset_estimator

label: Multi-Offset Estimator

category: '[Coop]/Groups'

flags: [python]

parameters:
- id: estimator
  label: Estimator
  dtype: string
  default: joint-ml
  options:
  - joint-ml
  - training
  - blind
  - none
  option_labels:
  - Joint ML
  - Training
  - Blind
  - None
- id: node
  label: Node Number
  dtype: int
  default: '0'
  hide: part

inputs:
- {label: in, domain: stream, dtype: complex}

outputs:
- {label: out, domain: stream, dtype: complex}
- {id: feedback, domain: message, optional: true}

asserts:
- ${ 0 <= node <= 255 }

templates:
  imports: from gnuradio import coop
  make: coop.multi_offset_estimator(estimator=${estimator}, node=${node})
  callbacks:
  - set_estimator(${estimator})

documentation: |
  Puts each sender's gain and carrier offset, in cycles per symbol, into the tag of a
  group's burst. The feedback port gives the offsets for Group Shapers. The Estimator can
  change while running.

file_format: 1
