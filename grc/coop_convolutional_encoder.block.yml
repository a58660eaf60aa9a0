id: coop_convolutional_encoder

label: Convolutional Encoder

category: '[Coop]/Transmit'

flags: [python]

inputs:
- {label: bits, domain: stream, dtype: byte}

outputs:
- {label: bits, domain: stream, dtype: byte}

templates:
  imports: from gnuradio import coop
  make: coop.convolutional_encoder()

documentation: |
  Encodes each frame as one terminated codeword of the rate-1/2, K = 7 code (133, 171).

file_format: 1
