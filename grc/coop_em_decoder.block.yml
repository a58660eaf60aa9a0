# Generated from python/coop/blocks by ./run blocks.
id: coop_em_decoder
label: EM Decoder
category: '[Coop]/Stages/Quantize-Forward'
flags: [python]
parameters:
- id: receiver
  label: Receiver
  dtype: enum
  default: em-exact
  options: [em-exact, em, pilot]
  option_labels: ['EM, exact likelihood', EM, Pilots only]
- {id: relay_bits, label: Bits/Symbol (Q), dtype: int, default: '2', hide: '${ ''all'' if not (inputs > 1) else ''none'' }'}
- {id: inputs, label: Inputs, dtype: int, default: '2', hide: part}
inputs:
- {label: in, domain: stream, dtype: complex, multiplicity: '${ inputs }'}
outputs:
- {label: bits, domain: stream, dtype: byte}
- {label: first, domain: stream, dtype: complex, optional: true}
- {label: last, domain: stream, dtype: complex, optional: true}
- {label: iterations, domain: stream, dtype: float, optional: true}
asserts: ['${ 0 <= relay_bits <= 8 }', '${ 1 <= inputs <= 2 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.em_decoder(
        receiver='${receiver}',
        relay_bits=${relay_bits},
        inputs=${inputs})
  callbacks: ['set_relay_bits(${relay_bits})']
documentation: |-
  Decodes a burst from the source's copy, the relay's or both, and improves its channel estimate after each turbo iteration.

  Receiver: "Pilots only" keeps the pilots' estimate. "EM" updates it, and takes the relay's quantisation for noise. "EM, exact likelihood" also models the quantiser.

  Bits/Symbol (Q): The bits that the relay keeps of each phase, or 0 if it does not quantise. From 0 to 8.

  Inputs: 2 with a relay, and 1 without. From 1 to 2.

  These can change while it runs: Bits/Symbol (Q).

  Input in: Bursts from a Burst Synchronizer: first the source's, and then the relay's.

  Output bits: The decoded bits, for a Burst Deframer.

  Output first: The symbols as first combined.

  Output last: The symbols that the decoder expects after its last iteration.

  Output iterations: The iterations of each burst, up to 12.
file_format: 1
