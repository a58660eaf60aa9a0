# Generated from python/coop/blocks by ./run blocks.
id: coop_pdu_reassembler
label: PDU Reassembler
category: '[Coop]/Payload'
flags: [python]
inputs:
- {label: in, domain: stream, dtype: byte}
outputs:
- {id: pdus, domain: message, optional: true}
templates: {imports: from gnuradio import coop, make: coop.pdu_reassembler()}
documentation: |-
  Puts together the packets of a PDU Segmenter.

  Input in: A destination's bytes.

  Output pdus: Each whole PDU. Its metadata has its number modulo 65,536, which shows losses.
file_format: 1
