# Generated from python/coop/blocks by ./run blocks.
id: coop_file_reassembler
label: File Reassembler
category: '[Coop]/Payload'
flags: [python]
parameters:
- {id: path, label: File, dtype: file_save, default: ''}
- {id: only_first, label: Only the First File, dtype: bool, default: 'False', hide: part}
inputs:
- {label: bytes, domain: stream, dtype: byte}
templates:
  imports: from gnuradio import coop
  make: |-
    coop.file_reassembler(
        path=${path},
        only_first=${only_first})
documentation: |-
  Writes the file of a File Segmenter. Bytes that never arrive are zeros, and missing() lists them. A file that does not match its length and checksums is an error.

  File: The file to write. It is emptied first.

  Only the First File: Makes it an error if another file begins before this one is whole. Otherwise that replaces it.

  Input bytes: A destination's bytes.
file_format: 1
