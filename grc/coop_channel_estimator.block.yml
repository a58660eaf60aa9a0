id: coop_channel_estimator

label: Channel Estimator

category: '[Coop]/Receive'

flags: [python]

inputs:
- {label: burst, domain: stream, dtype: complex}

outputs:
- {label: sym, domain: stream, dtype: complex}

templates:
  imports: from gnuradio import coop
  make: coop.channel_estimator()

documentation: |
  Removes the tag's carrier offset, tracks phase noise through the pilots, and gives the
  data symbols. It puts the gains from both antennas and the noise variance into the tag.

file_format: 1
