# Generated from python/coop/blocks by ./run blocks.
id: coop_mckeown_cfo_estimator
label: McKeown CFO Estimator
category: '[Coop]/Stages/Virtual MIMO Receive'
flags: [python]
parameters:
- {id: node, label: Node Number, dtype: int, default: '0'}
inputs:
- {label: burst, domain: stream, dtype: complex}
outputs:
- {label: burst, domain: stream, dtype: complex}
- {label: J, domain: stream, dtype: byte, optional: true}
asserts: ['${ 0 <= node <= 255 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.mckeown_cfo_estimator(
        node=${node})
documentation: |-
  Estimates the CFO from the pilots' lag correlation J = sum of y[k+L] conj(y[k]), whose phase is 2 pi L times the offset in cycles per symbol. A short lag gives the range, and a long one the precision.

  Node Number: This node's number on the conference link. The destination is 0. From 0 to 255.

  Input burst: Every symbol of a burst, from a Burst Synchronizer.

  Output burst: The same burst, with the estimate in its tag.

  Output J: J at both lags, for another receiver's Joint CFO Combiner.
file_format: 1
