# Generated from python/coop/blocks by ./run blocks.
id: coop_burst_probe
label: Burst Probe
category: '[Coop]/Probes'
flags: [python]
inputs:
- {label: sym, domain: stream, dtype: complex}
templates: {imports: from gnuradio import coop, make: coop.burst_probe()}
documentation: |-
  Keeps a record of each of the last 65,536 bursts, which take_bursts() gives as a numpy array. Call that from a Python Snippet or a Function Probe.

  Input sym: Bursts from a synchroniser or an estimator, such as a node's sym output.
file_format: 1
