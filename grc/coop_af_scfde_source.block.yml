id: coop_af_scfde_source

label: SC-FDE Source

category: '[Coop]/Nodes'

flags: [python]

parameters:
- id: modulation
  label: Modulation
  dtype: enum
  default: qpsk
  options:
  - qpsk
  - 16qam
  - 64qam
  option_labels:
  - QPSK
  - 16QAM
  - 64QAM
- id: pairing
  label: Pairing
  dtype: enum
  default: adjacent
  options:
  - adjacent
  - tti
  option_labels:
  - Adjacent blocks
  - A TTI apart
- id: turnaround
  label: Turnaround (symbols)
  dtype: real
  default: '25000'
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
- ${ 0 < turnaround <= 16e6 }
- ${ 2 <= samples_per_symbol <= 8 }

templates:
  imports: from gnuradio import coop
  make: |-
    coop.af_scfde_source(
        modulation='${modulation}',
        pairing='${pairing}',
        turnaround=${turnaround},
        samples_per_symbol=${samples_per_symbol})

documentation: |
  Sends half of a time-reversal code for the relay to store, and its own half while the relay
  sends that. Turnaround must be the relay's. Give the Burst Timer or Timeline a slot of
  coop.af_scfde_period times the samples per symbol.

file_format: 1
