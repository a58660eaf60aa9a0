id: coop_stbc_encoder

label: STBC Encoder

category: '[Coop]/Groups'

flags: [python]

inputs:
- {label: in, domain: stream, dtype: complex}

outputs:
- {label: out, domain: stream, dtype: complex}

templates:
  imports: from gnuradio import coop
  make: coop.stbc_encoder()

documentation: |
  Takes a group's bursts of mapped symbols, and gives the column of the tag's sender: of
  Alamouti's code, or for BPSK of a real orthogonal design.

file_format: 1
