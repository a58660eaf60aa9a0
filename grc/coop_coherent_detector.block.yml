# Generated from python/coop/blocks by ./run blocks.
id: coop_coherent_detector
label: Coherent Detector
category: '[Coop]/Stages/Groups'
flags: [python]
inputs:
- {label: in, domain: stream, dtype: complex}
outputs:
- {label: llr, domain: stream, dtype: float}
- {label: sym, domain: stream, dtype: complex, optional: true}
templates: {imports: from gnuradio import coop, make: coop.coherent_detector()}
documentation: |-
  Detects a single-carrier burst whose senders all send the same symbols, or that has one sender. It follows each sender's carrier offset, so they need not be in phase.

  Input in: Every symbol of a burst, from a Burst Synchronizer.

  Output llr: An LLR, ln(P(0) / P(1)), for each coded bit.

  Output sym: The detected symbols, for a constellation display.
file_format: 1
