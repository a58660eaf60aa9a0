id: coop_burst_turbo_encoder

label: Burst Turbo Encoder

category: '[Coop]/Quantize-Forward'

flags: [python]

inputs:
- {label: bits, domain: stream, dtype: byte}

outputs:
- {label: bits, domain: stream, dtype: byte}

templates:
  imports: from gnuradio import coop
  make: coop.burst_turbo_encoder()

documentation: |
  Encodes each frame of 1,024 bits with the scheme's rate-2/3 turbo code, and interleaves
  it. It follows a Burst Framer for a single antenna, with 1,536 coded bits a frame.

file_format: 1
