id: coop_time_reversal_encoder

label: Time-Reversal Encoder

category: '[Coop]/AF SC-FDE'

flags: [python]

parameters:
- id: pairing
  label: Pairing
  dtype: enum
  default: adjacent
  options:
  - adjacent
  - tti
  option_labels:
  - Adjacent blocks
  - A TTI apart

inputs:
- {label: in, domain: stream, dtype: complex}

outputs:
- {label: out, domain: stream, dtype: complex}

templates:
  imports: from gnuradio import coop
  make: coop.time_reversal_encoder(pairing='${pairing}')

documentation: |
  Makes the relay's half and the source's half from a burst's 12,288 symbols. Each has 28
  blocks of 512 symbols with prefixes of 36, of which four are reference blocks.

file_format: 1
