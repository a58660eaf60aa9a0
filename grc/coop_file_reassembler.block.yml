id: coop_file_reassembler

label: File Reassembler

category: '[Coop]/Payload'

flags: [python]

parameters:
- id: path
  label: File
  dtype: file_save

inputs:
- {label: bytes, domain: stream, dtype: byte}

templates:
  imports: from gnuradio import coop
  make: coop.file_reassembler(path=${path})

documentation: |
  Takes the frames of a destination or a Burst Deframer, and writes each segment of a File
  Segmenter to its place. It empties the file first. Bytes that never arrive read as
  zeros; missing() lists them.

file_format: 1
