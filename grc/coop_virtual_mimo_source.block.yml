id: coop_virtual_mimo_source

label: Virtual MIMO Source

category: '[Coop]/Nodes'

flags: [python]

parameters:
- id: modulation
  label: Modulation
  dtype: enum
  default: qpsk
  options:
  - bpsk
  - qpsk
  - 8psk
  - 16qam
  - 64qam
  option_labels:
  - BPSK
  - QPSK
  - 8PSK
  - 16QAM
  - 64QAM
- id: frames_per_burst
  label: Frames/Burst
  dtype: int
  default: '8'
  hide: part
- id: frame_symbols
  label: Symbols/Frame
  dtype: int
  default: '196'
  hide: part
- id: samples_per_symbol
  label: Samples/Symbol
  dtype: int
  default: '2'
  hide: part
- id: antennas
  label: Antennas
  dtype: int
  default: '2'
  hide: part

inputs:
- {label: bytes, domain: stream, dtype: byte}

outputs:
- {label: tx, domain: stream, dtype: complex, multiplicity: '${antennas}'}

asserts:
- ${ 1 <= frames_per_burst <= 64 }
- ${ 8 <= frame_symbols <= 8191 }
- ${ 2 <= samples_per_symbol <= 8 }
- ${ 1 <= antennas <= 4 }

templates:
  imports: from gnuradio import coop
  make: |-
    coop.virtual_mimo_source(
        modulation='${modulation}',
        frames_per_burst=${frames_per_burst},
        frame_symbols=${frame_symbols},
        samples_per_symbol=${samples_per_symbol},
        antennas=${antennas})

documentation: |
  The MIMO source: it frames, encodes, interleaves, maps and shapes a byte stream, as two
  spatial streams.

file_format: 1
