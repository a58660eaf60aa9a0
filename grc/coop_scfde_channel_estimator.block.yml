# Generated from python/coop/blocks by ./run blocks.
id: coop_scfde_channel_estimator
label: SC-FDE Channel Estimator
category: '[Coop]/Stages/AF SC-FDE'
flags: [python]
inputs:
- {label: in, domain: stream, dtype: complex}
outputs:
- {label: out, domain: stream, dtype: complex}
templates: {imports: from gnuradio import coop, make: coop.scfde_channel_estimator()}
documentation: |-
  Estimates the channel and removes the CFO, for a node that decodes the source's first slot without a relay.

  Input in: A burst's 28 blocks of symbols, from an SC-FDE Sampler.

  Output out: The same blocks with the taps in their tag, for an MMSE FDE.
file_format: 1
