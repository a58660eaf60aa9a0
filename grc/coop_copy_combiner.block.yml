# Generated from python/coop/blocks by ./run blocks.
id: coop_copy_combiner
label: Copy Combiner
category: '[Coop]/Stages/Groups'
flags: [python]
parameters:
- id: combining
  label: Combining
  dtype: enum
  default: code
  options: [code, vote, soft]
  option_labels: [Code combining, Majority vote, Soft]
- {id: inputs, label: Inputs, dtype: int, default: '3'}
inputs:
- {label: in, domain: stream, dtype: float, multiplicity: '${ inputs }'}
outputs:
- {label: out, domain: stream, dtype: float}
asserts: ['${ 1 <= inputs <= 8 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.copy_combiner(
        combining='${combining}',
        inputs=${inputs})
documentation: |-
  Combines the receivers' copies of a packet. It goes on without one that missed the burst.

  Combining: The copies are joined by weighted bit decisions ("Code combining"), a majority ("Majority vote"), or the sum of their LLRs ("Soft"), which is best and costs 8 bits a symbol for 1.

  Inputs: The number of receivers, with the destination. From 1 to 8.

  Input in: A receiver's LLRs, the destination's first.

  Output out: The combined LLRs, for an LLR Deinterleaver.
file_format: 1
