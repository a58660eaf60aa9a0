id: coop_quantize_forward_source

label: QF Source

category: '[Coop]/Nodes'

flags: [python]

parameters:
- id: modulation
  label: Modulation
  dtype: enum
  default: bpsk
  options:
  - bpsk
  - qpsk
  - 8psk
  option_labels:
  - BPSK
  - QPSK
  - 8PSK
- id: samples_per_symbol
  label: Samples/Symbol
  dtype: int
  default: '2'
  hide: part

inputs:
- {label: bytes, domain: stream, dtype: byte}

outputs:
- {label: tx, domain: stream, dtype: complex}

asserts:
- ${ 2 <= samples_per_symbol <= 8 }

templates:
  imports: from gnuradio import coop
  make: |-
    coop.quantize_forward_source(
        modulation='${modulation}',
        samples_per_symbol=${samples_per_symbol})

documentation: |
  The source of quantize-and-forward. Its bursts go to a Burst Timer or Timeline, whose
  Slot is Samples/Symbol times coop.quantize_forward_period, so that the relay has its
  turn.

file_format: 1
