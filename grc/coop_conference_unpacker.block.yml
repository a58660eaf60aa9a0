id: coop_conference_unpacker

label: Conference Unpacker

category: '[Coop]/Relay'

flags: [python]

inputs:
- {label: conf, domain: stream, dtype: byte}

outputs:
- {label: sym, domain: stream, dtype: complex}

templates:
  imports: from gnuradio import coop
  make: coop.conference_unpacker()

documentation: |
  Checks a relay's messages, repeats its codebook design from them, and gives its symbols
  for the ML Detector. A malformed message is counted and skipped.

file_format: 1
