id: coop_mckeown_cfo_estimator

label: McKeown CFO Estimator

category: '[Coop]/Receive'

flags: [python]

parameters:
- id: node
  label: Node Number
  dtype: int
  default: '0'

inputs:
- {label: burst, domain: stream, dtype: complex}

outputs:
- {label: burst, domain: stream, dtype: complex}
- {label: J, domain: stream, dtype: byte, optional: true}

asserts:
- ${ 0 <= node <= 255 }

templates:
  imports: from gnuradio import coop
  make: coop.mckeown_cfo_estimator(node=${node})

documentation: |
  Sets the tag's carrier offset from the lag correlation J of the pilots, at a short lag
  for range and a long one for precision. The J output carries both as a conference
  message, for the other receiver's Joint CFO Combiner. The destination is node 0, and the
  relay node 1.

file_format: 1
