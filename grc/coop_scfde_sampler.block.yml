# Generated from python/coop/blocks by ./run blocks.
id: coop_scfde_sampler
label: SC-FDE Sampler
category: '[Coop]/Stages/AF SC-FDE'
flags: [python]
parameters:
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
inputs:
- {label: in, domain: stream, dtype: complex}
outputs:
- {label: out, domain: stream, dtype: complex}
asserts: ['${ 2 <= samples_per_symbol <= 8 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.scfde_sampler(
        samples_per_symbol=${samples_per_symbol})
documentation: |-
  Samples a burst once a symbol, without DC, the common carrier offset or the clock's drift. It takes the timing that leaves the least echo outside the prefix.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Input in: A burst's samples, from an SC-FDE Synchronizer.

  Output out: Its 28 blocks of symbols.
file_format: 1
