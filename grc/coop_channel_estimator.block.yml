# Generated from python/coop/blocks by ./run blocks.
id: coop_channel_estimator
label: Channel Estimator
category: '[Coop]/Stages/Receive'
flags: [python]
inputs:
- {label: burst, domain: stream, dtype: complex}
outputs:
- {label: sym, domain: stream, dtype: complex}
templates: {imports: from gnuradio import coop, make: coop.channel_estimator()}
documentation: |-
  Removes the CFO that the burst's tag gives, follows the phase noise by the pilots, and estimates the channel.

  Input burst: Every symbol of a burst, from a Burst Synchronizer.

  Output sym: The data symbols. Their tag has each antenna's gain, and the noise variance.
file_format: 1
