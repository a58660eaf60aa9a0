# Generated from python/coop/blocks by ./run blocks.
id: coop_alamouti_encoder
label: Alamouti Encoder
category: '[Coop]/Stages/Groups'
flags: [python]
parameters:
- id: column
  label: Column
  dtype: int
  default: '-1'
  options: ['-1', '0', '1']
  option_labels: [Both, First, Second]
inputs:
- {label: in, domain: stream, dtype: complex}
outputs:
- {label: out, domain: stream, dtype: complex, multiplicity: '${ 2 if column < 0 else 1 }'}
asserts: ['${ -1 <= column <= 1 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.alamouti_encoder(
        column=${column})
documentation: |-
  Applies Alamouti's code to any stream: for each pair (a, b), one antenna sends (a, b) and the other (-conj(b), conj(a)). Pairs begin anew at each burst tag, and a last symbol is paired with 0.

  Column: Whose symbols come out: "First", "Second", or "Both" for two outputs. From -1 to 1.

  Input in: Symbols.

  Output out: An antenna's symbols, with the tags in their places.
file_format: 1
