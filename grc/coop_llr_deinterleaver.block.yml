# Generated from python/coop/blocks by ./run blocks.
id: coop_llr_deinterleaver
label: LLR Deinterleaver
category: '[Coop]/Stages/Receive'
flags: [python]
inputs:
- {label: llr, domain: stream, dtype: float}
outputs:
- {label: llr, domain: stream, dtype: float}
templates: {imports: from gnuradio import coop, make: coop.llr_deinterleaver()}
documentation: |-
  Undoes a Bit Interleaver. The soft values of GNU Radio's own decoders have the opposite sign.

  Input llr: An LLR, ln(P(0) / P(1)), for each coded bit.

  Output llr: An LLR, ln(P(0) / P(1)), for each coded bit.
file_format: 1
