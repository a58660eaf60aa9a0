# Generated from python/coop/blocks by ./run blocks.
id: coop_transport_decoder
label: Transport Decoder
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
- {label: bits, domain: stream, dtype: byte}
- {label: sym, domain: stream, dtype: complex, optional: true}
templates:
  imports: from gnuradio import coop
  make: |-
    coop.transport_decoder(
        pairing='${pairing}')
documentation: |-
  Undoes the time reversal of the source's first slot, and decodes its transport blocks.

  Pairing: The two halves of the space-time code lie in "Adjacent blocks" blocks, which suffer less from motion, or 14 blocks apart ("A TTI apart") as in the paper.

  Input in: The equalised blocks, from an MMSE FDE.

  Output bits: The decoded bits, for a Burst Deframer.

  Output sym: The detected symbols, for a constellation display.
file_format: 1
