# Generated from python/coop/blocks by ./run blocks.
id: coop_iterative_decoder
label: Iterative Decoder
category: '[Coop]/Stages/Virtual MIMO Receive'
flags: [python]
parameters:
- {id: inputs, label: Inputs, dtype: int, default: '2'}
- {id: iterations, label: Iterations, dtype: int, default: '4', hide: '${ ''all'' if not (detector not in (''mmse'', ''zf'')) else ''none'' }'}
- {id: symbol_rate, label: Radio Symbol Rate (Hz), dtype: real, default: '0', hide: part}
- {id: list_size, label: K-Best List, dtype: int, default: '0', hide: '${ ''all'' if not (detector == ''ml'') else ''part'' }'}
- {id: detector, label: Detector, dtype: string, default: ml, hide: '${ ''none'' if detector != ''ml'' else ''part'' }'}
inputs:
- {label: in, domain: stream, dtype: complex, multiplicity: '${ inputs }'}
outputs:
- {label: bits, domain: stream, dtype: byte}
asserts: ['${ 1 <= inputs <= 8 }', '${ 1 <= iterations <= 16 }', '${ 0 <= list_size <= 1024 }', '${ symbol_rate >= 0 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.iterative_decoder(
        inputs=${inputs},
        iterations=${iterations},
        symbol_rate=${symbol_rate},
        list_size=${list_size},
        detector=${detector})
  callbacks: ['set_iterations(${iterations})', 'set_list_size(${list_size})']
documentation: |-
  Detects, deinterleaves and decodes. When a frame fails, the decoder's knowledge goes back to the detector, and both try again.

  Inputs: The number of receivers, with the destination. From 1 to 8.

  Iterations: The most passes through detector and decoder. Only frames that fail their CRC get another. From 1 to 16.

  Radio Symbol Rate (Hz): With the radio's symbol rate, the block iterates less when it would fall behind. 0 in a simulation.

  K-Best List: The candidates that a K-best search keeps for QAM. With 0, the search is exact up to 65,536 symbol vectors, and keeps 64 beyond. From 0 to 1,024.

  Detector: ml, mmse, zf, or your own coop.Detector or FILE.py:Class.

  These can change while it runs: Iterations, K-Best List.

  Input in: A receiver's data symbols: first the destination's own, and then those of each Conference Unpacker.

  Output bits: The decoded bits, for a Burst Deframer.
file_format: 1
