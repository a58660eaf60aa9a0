# Generated from python/coop/blocks by ./run blocks.
id: coop_mimo_detector
label: MIMO Detector
category: '[Coop]/Stages/Virtual MIMO Receive'
flags: [python]
parameters:
- {id: detector, label: Detector, dtype: string, default: ml}
- {id: inputs, label: Receivers, dtype: int, default: '2'}
- {id: list_size, label: K-Best List, dtype: int, default: '0', hide: '${ ''all'' if not (detector == ''ml'') else ''part'' }'}
inputs:
- {label: sym, domain: stream, dtype: complex, multiplicity: '${ inputs }'}
outputs:
- {label: llr, domain: stream, dtype: float}
asserts: ['${ 1 <= inputs <= 8 }', '${ 0 <= list_size <= 1024 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.mimo_detector(
        detector=${detector},
        inputs=${inputs},
        list_size=${list_size})
  callbacks: ['set_list_size(${list_size})']
documentation: |-
  Does what an ML Detector does, with a choice of algorithm.

  Detector: ml, mmse, zf, or your own coop.Detector or FILE.py:Class.

  Receivers: The number of receivers, with the destination. From 1 to 8.

  K-Best List: The candidates that a K-best search keeps for QAM. With 0, the search is exact up to 65,536 symbol vectors, and keeps 64 beyond. From 0 to 1,024.

  These can change while it runs: K-Best List.

  Input sym: A receiver's data symbols: first the destination's own, and then those of each Conference Unpacker.

  Output llr: An LLR, ln(P(0) / P(1)), for each coded bit.
file_format: 1
