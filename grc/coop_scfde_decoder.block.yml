id: coop_scfde_decoder

label: SC-FDE Decoder

category: '[Coop]/AF SC-FDE'

flags: [python]

parameters:
- id: receiver
  label: Receiver
  dtype: enum
  default: soft
  options:
  - soft
  - joint
  - stage2
  - stage1
  - plain
  option_labels:
  - Soft cancellation
  - Joint 2x2 MMSE
  - Two stages
  - One stage
  - Plain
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
- {label: bits, domain: stream, dtype: byte}
- {label: first, domain: stream, dtype: complex, optional: true}
- {label: second, domain: stream, dtype: complex, optional: true}
- {label: last, domain: stream, dtype: complex, optional: true}
- {label: relayed, domain: stream, dtype: float, optional: true}
- {label: direct, domain: stream, dtype: float, optional: true}

templates:
  imports: from gnuradio import coop
  make: coop.scfde_decoder(receiver='${receiver}', pairing='${pairing}')

documentation: |
  Estimates both paths from the reference blocks, equalises and decodes.

  The other outputs show the symbols after each stage, and each path's response in dB over 512
  bins. Connect them from the top, without gaps.

file_format: 1
