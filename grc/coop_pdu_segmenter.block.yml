# Generated from python/coop/blocks by ./run blocks.
id: coop_pdu_segmenter
label: PDU Segmenter
category: '[Coop]/Payload'
flags: [python]
parameters:
- {id: frame_bytes, label: Frame Bytes, dtype: int, default: coop.frame_bytes('qpsk')}
- {id: max_delay, label: Max Delay (s), dtype: real, default: '0'}
inputs:
- {id: pdus, domain: message}
outputs:
- {label: out, domain: stream, dtype: byte}
asserts: ['${ 8 <= frame_bytes <= 65536 }', '${ 0 <= max_delay <= 60 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.pdu_segmenter(
        frame_bytes=${frame_bytes},
        max_delay=${max_delay})
  callbacks: ['set_max_delay(${max_delay})']
documentation: |-
  Cuts PDUs into numbered segments. When no further PDU is waiting, the source sends its burst at once.

  Frame Bytes: The payload of the source's frames, which coop.frame_bytes() gives. With rate control a frame has 93 bytes, 107 with OFDM, or 86 in another code. From 8 to 65,536.

  Max Delay (s): A PDU that has waited this long is dropped. With 0, the oldest is dropped once 8,192 wait. From 0 to 60.

  These can change while it runs: Max Delay (s).

  Input pdus: PDUs of bytes, each of up to 16,384 segments.

  Output out: A segment for each frame, for a source.
file_format: 1
