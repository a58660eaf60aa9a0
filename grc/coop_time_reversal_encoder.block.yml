# Generated from python/coop/blocks by ./run blocks.
id: coop_time_reversal_encoder
label: Time-Reversal Encoder
category: '[Coop]/Stages/AF SC-FDE'
flags: [python]
parameters:
- id: pairing
  label: Pairing
  dtype: enum
  default: adjacent
  options: [adjacent, tti]
  option_labels: [Adjacent blocks, A TTI apart]
inputs:
- {label: in, domain: stream, dtype: complex}
outputs:
- {label: out, domain: stream, dtype: complex}
templates:
  imports: from gnuradio import coop
  make: |-
    coop.time_reversal_encoder(
        pairing='${pairing}')
documentation: |-
  Applies a space-time code to whole blocks, so that it works through echoes. Of each pair, one path repeats the other's block, conjugated and reversed in time.

  Pairing: The two halves of the space-time code lie in "Adjacent blocks" blocks, which suffer less from motion, or 14 blocks apart ("A TTI apart") as in the paper.

  Input in: Bursts of 12,288 symbols.

  Output out: The relay's half and then the source's. Each has 28 blocks of 512 symbols with prefixes of 36, and four of those are known.
file_format: 1
