id: coop_llr_deinterleaver

label: LLR Deinterleaver

category: '[Coop]/Receive'

flags: [python]

inputs:
- {label: llr, domain: stream, dtype: float}

outputs:
- {label: llr, domain: stream, dtype: float}

templates:
  imports: from gnuradio import coop
  make: coop.llr_deinterleaver()

documentation: |
  Undoes the Bit Interleaver, on LLRs. An LLR is ln P(0)/P(1), the opposite of gr-fec's sign.

file_format: 1
