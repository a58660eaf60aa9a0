# Generated from python/coop/blocks by ./run blocks.
id: coop_scfde_synchronizer
label: SC-FDE Synchronizer
category: '[Coop]/Stages/AF SC-FDE'
flags: [python]
parameters:
- id: bursts
  label: Bursts
  dtype: enum
  default: cooperate
  options: [cooperate, listen]
  option_labels: [For the destination, For the relay]
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
inputs:
- {label: in, domain: stream, dtype: complex}
outputs:
- {label: out, domain: stream, dtype: complex}
asserts: ['${ 2 <= samples_per_symbol <= 8 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.scfde_synchronizer(
        bursts='${bursts}',
        samples_per_symbol=${samples_per_symbol})
documentation: |-
  Finds SC-FDE bursts, even through strong echoes, and reads their headers and carrier offsets.

  Bursts: The slot in which source and relay send together ("For the destination"), or the source alone ("For the relay").

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Input in: One antenna's samples.

  Output out: Each burst's samples as they came.
file_format: 1
