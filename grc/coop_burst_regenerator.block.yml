# Generated from python/coop/blocks by ./run blocks.
id: coop_burst_regenerator
label: Burst Regenerator
category: '[Coop]/Stages/Quantize-Forward'
flags: [python]
inputs:
- {label: in, domain: stream, dtype: complex}
outputs:
- {label: out, domain: stream, dtype: complex}
templates: {imports: from gnuradio import coop, make: coop.burst_regenerator()}
documentation: |-
  Decodes a burst of the QF Source, and encodes it again.

  Input in: Every symbol of a burst, from a Burst Synchronizer.

  Output out: The clean burst if every CRC holds, for a Relay Scheduler.
file_format: 1
