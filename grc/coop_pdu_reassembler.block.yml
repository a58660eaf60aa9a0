id: coop_pdu_reassembler

label: PDU Reassembler

category: '[Coop]/Payload'

flags: [python]

inputs:
- {label: in, domain: stream, dtype: byte}

outputs:
- {id: pdus, domain: message, optional: true}

templates:
  imports: from gnuradio import coop
  make: coop.pdu_reassembler()

documentation: |
  Takes a destination's bytes, and gives each PDU that arrived whole. Its metadata has its
  number, modulo 65,536, which shows the gaps.

file_format: 1
