# Generated from python/coop/blocks by ./run blocks.
id: coop_file_segmenter
label: File Segmenter
category: '[Coop]/Payload'
flags: [python]
parameters:
- {id: path, label: File, dtype: file_open, default: ''}
- id: modulation
  label: Modulation
  dtype: enum
  default: qpsk
  options: [bpsk, qpsk, 8psk, 16qam, 64qam]
  option_labels: [BPSK, QPSK, 8PSK, 16QAM, 64QAM]
  hide: ${ 'all' if not (transmit == 'spatial' and not frame_bytes) else 'none' }
- id: transmit
  label: Transmit
  dtype: enum
  default: spatial
  options: [spatial, alamouti]
  option_labels: [A stream from each antenna, Alamouti's code]
  hide: ${ 'all' if not (not frame_bytes) else 'none' if transmit == 'alamouti' else 'part' }
- id: alamouti_modulation
  label: Modulation
  dtype: enum
  default: 16qam
  options: [bpsk, qpsk, 8psk, 16qam, 64qam, 256qam]
  option_labels: [BPSK, QPSK, 8PSK, 16QAM, 64QAM, 256QAM]
  hide: ${ 'all' if not (transmit == 'alamouti' and not frame_bytes) else 'none' }
- {id: frame_symbols, label: Symbols/Frame, dtype: int, default: '196', hide: '${ ''all'' if not (not frame_bytes) else ''part'' }'}
- {id: antennas, label: Antennas, dtype: int, default: '2', hide: '${ ''all'' if not (not frame_bytes) else ''part'' }'}
- id: code
  label: Code
  dtype: enum
  default: convolutional
  options: [convolutional, turbo, ldpc]
  option_labels: [Convolutional, Turbo, LDPC]
  hide: ${ 'all' if not (not frame_bytes) else 'none' if code != 'convolutional' else 'part' }
- id: code_rate
  label: Code Rate
  dtype: enum
  default: 1/2
  options: [1/2, 1/3, 2/3, 3/4, 5/6]
  option_labels: [1/2, 1/3, 2/3, 3/4, 5/6]
  hide: ${ 'all' if not (code != 'convolutional' and not frame_bytes) else 'none' }
- {id: frame_bytes, label: Frame Bytes, dtype: int, default: '0', hide: '${ ''none'' if frame_bytes else ''part'' }'}
- {id: repeat, label: Repetitions, dtype: int, default: '1'}
outputs:
- {label: bytes, domain: stream, dtype: byte}
asserts: ['${ 8 <= frame_symbols <= 8191 }', '${ 1 <= antennas <= 4 }', '${ 1 <= repeat <= 1000000000 }', '${ frame_bytes == 0 or 12 <= frame_bytes <= 65536 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.file_segmenter(
        path=${path},
        frame_bytes=${frame_bytes} or coop.frame_bytes('${alamouti_modulation if transmit == 'alamouti' else modulation}', ${frame_symbols}, antennas=${antennas}, alamouti=${transmit == 'alamouti'}, code='${code}', code_rate='${"1/2" if code == "convolutional" else code_rate}'),
        repeat=${repeat})
documentation: |-
  Cuts a file into numbered segments. Their size must be that of the source's frames, or the source stops with an error.

  File: The file to send.

  Modulation: As the source has it.

  Transmit: As the source has it.

  Symbols/Frame: As the source has it. From 8 to 8,191.

  Antennas: As the source has it. From 1 to 4.

  Code: As the source has it.

  Code Rate: As the source has it.

  Frame Bytes: The payload of the source's frames. In GRC, 0 works it out from their format. With rate control a frame has 93 bytes, 107 with OFDM, or 86 in another code.

  Repetitions: How often the file is sent. Later copies fill the gaps in earlier ones. From 1 to 1e+09.

  Output bytes: A segment for each frame, for a source.
file_format: 1
