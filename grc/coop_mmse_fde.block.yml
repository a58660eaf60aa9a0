# Generated from python/coop/blocks by ./run blocks.
id: coop_mmse_fde
label: MMSE FDE
category: '[Coop]/Stages/AF SC-FDE'
flags: [python]
parameters:
- {id: block_size, label: Block Size (symbols), dtype: int, default: '512'}
- {id: prefix, label: Cyclic Prefix (symbols), dtype: int, default: '36'}
- id: branches
  label: Branches
  dtype: int
  default: '1'
  options: ['1', '2']
  option_labels: ['1', '2']
- {id: taps, label: Taps, dtype: complex_vector, default: '[1]'}
- {id: second_taps, label: Second Taps, dtype: complex_vector, default: '[1]', hide: '${ ''all'' if not (branches == 2) else ''none'' }'}
- {id: noise_variance, label: Noise Variance, dtype: real, default: '0.01'}
inputs:
- {label: in, domain: stream, dtype: complex, multiplicity: '${ branches }'}
outputs:
- {label: out, domain: stream, dtype: complex}
- {label: variance, domain: stream, dtype: float, optional: true}
asserts: ['${ 1 <= block_size <= 65536 }', '${ 0 <= prefix <= block_size }', '${ len(taps) <= block_size }', '${ noise_variance >= 0 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.mmse_fde(
        block_size=${block_size},
        prefix=${prefix},
        taps=[${taps}, ${second_taps}][:${branches}],
        noise_variance=${noise_variance})
  callbacks: ['set_channel([${taps}, ${second_taps}][:${branches}], ${noise_variance})']
documentation: |-
  Equalises any single-carrier stream with a cyclic prefix, in the frequency domain. After an SC-FDE Channel Estimator, it takes the taps and the noise variance from each burst's tag.

  Block Size (symbols): Without the prefix. From 1 to 65,536.

  Cyclic Prefix (symbols): Taps beyond it count as noise.

  Branches: The received copies to combine.

  Taps: The impulse response, with a gain for each symbol of delay. Python takes a list of those for several branches.

  Second Taps: Those of the second branch.

  Noise Variance: For symbols of unit energy, such as 0.01 at an SNR of 20 dB.

  These can change while it runs: Taps, Noise Variance.

  Input in: A branch at one sample a symbol, starting with a prefix.

  Output out: The equalised symbols, without prefixes or bias.

  Output variance: The variance of each symbol's error.
file_format: 1
