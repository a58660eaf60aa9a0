id: coop_copy_combiner

label: Copy Combiner

category: '[Coop]/Groups'

flags: [python]

parameters:
- id: combining
  label: Combining
  dtype: enum
  default: code
  options:
  - code
  - vote
  - soft
  option_labels:
  - Code combining
  - Majority vote
  - Soft
- id: inputs
  label: Inputs
  dtype: int
  default: '3'

inputs:
- {label: in, domain: stream, dtype: float, multiplicity: '${inputs}'}

outputs:
- {label: out, domain: stream, dtype: float}

asserts:
- ${ 1 <= inputs <= 8 }

templates:
  imports: from gnuradio import coop
  make: coop.copy_combiner(combining='${combining}', inputs=${inputs})

documentation: |
  Combines the destination's LLRs, on input 0, with what its partners would pass on of theirs.
  It goes on without an input that lacks a burst.

file_format: 1
