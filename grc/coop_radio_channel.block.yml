# Generated from python/coop/blocks by ./run blocks.
id: coop_radio_channel
label: Radio Channel
category: '[Coop]/Simulation'
flags: [python]
parameters:
- {id: snr_db, label: SNR (dB), dtype: real, default: '20'}
- {id: last_gain_db, label: Last Rx Gain (dB), dtype: real, default: '0', hide: '${ ''none'' if last_gain_db else ''part'' }'}
- id: fading
  label: Fading
  dtype: enum
  default: burst
  options: [burst, static]
  option_labels: [New for each burst, Static]
- id: impairments
  label: Impairments
  dtype: enum
  default: typical
  options: [typical, none]
  option_labels: [Typical radios, None]
- {id: seed, label: Seed, dtype: int, default: '0', hide: part}
- {id: transmitters, label: Transmitters, dtype: int, default: '1', hide: part}
- {id: antennas, label: Antennas Each, dtype: int, default: '2', hide: part}
- {id: receivers, label: Receivers, dtype: int, default: '2', hide: part}
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
- {id: signal_power, label: Signal Power, dtype: real, default: '0.125', hide: part}
- {id: nodes, label: Node Numbers, dtype: int_vector, default: '[]', hide: part}
- id: profile
  label: Multipath
  dtype: enum
  default: flat
  options: [flat, epa, eva, etu, tdl-a, tdl-b, tdl-c, tdl-d, tdl-e, pedb, tu6]
  option_labels: [None, EPA (pedestrian), EVA (vehicular), ETU (urban), TDL-A, TDL-B, TDL-C, TDL-D, TDL-E, Pedestrian B, Typical Urban]
  hide: ${ 'all' if not (not measured) else 'none' if profile != 'flat' else 'part' }
- {id: sample_rate, label: Sample Rate (Hz), dtype: real, default: 1.536e7, hide: '${ ''all'' if not (profile != ''flat'' or doppler_hz or measured) else ''part'' }'}
- {id: delay, label: Last Tx Delay (samples), dtype: int, default: '0', hide: '${ ''none'' if delay else ''part'' }'}
- {id: measured, label: Measured Channel, dtype: file_open, default: '', hide: '${ ''none'' if measured else ''part'' }'}
- {id: delay_spread_ns, label: Delay Spread (ns), dtype: real, default: '100', hide: '${ ''all'' if not (profile.startswith(''tdl'') and not measured) else ''none'' }'}
- {id: doppler_hz, label: Doppler (Hz), dtype: real, default: '0', hide: '${ ''none'' if doppler_hz else ''part'' }'}
- {id: offset, label: Last Tx Offset (cycles/symbol), dtype: real, default: '0', hide: '${ ''none'' if offset else ''part'' }'}
- {id: evm_db, label: Sender EVM (dB), dtype: real, default: '-200', hide: '${ ''none'' if evm_db > -200 else ''part'' }'}
- id: interferer
  label: Interferer
  dtype: enum
  default: none
  options: [none, neighbour, tone, hopper, clicks, noise, single-carrier, ofdm]
  option_labels: [None, Neighbour, Tone, Hopper, Clicks, Noise, Single-carrier source, OFDM source]
  hide: ${ 'none' if interferer != 'none' else 'part' }
- {id: interferer_db, label: Interferer (dB), dtype: real, default: '0', hide: '${ ''all'' if not (interferer != ''none'') else ''none'' }'}
- {id: drop_every, label: Drop Every (s), dtype: real, default: '0', hide: '${ ''none'' if drop_every else ''part'' }'}
inputs:
- {label: tx, domain: stream, dtype: complex, multiplicity: '${ transmitters * antennas }'}
outputs:
- {label: rx, domain: stream, dtype: complex, multiplicity: '${ receivers }'}
asserts: ['${ -100 <= snr_db <= 200 }', '${ -200 <= last_gain_db <= 60 }', '${ 0 <= seed <= 9223372036854775807 }', '${ 1 <= transmitters <= 8 }', '${ 1 <= antennas <= 4 }', '${ 1 <= receivers <= 8 }', '${ 2 <= samples_per_symbol <= 8 }', '${ 1e-12 <= signal_power <= 1000000000000.0 }', '${ 1 <= sample_rate <= 1000000000 }', '${ 0 <= delay <= 4096 }', '${ 0.0 <= delay_spread_ns <= 10000.0 }', '${ 0.0 <= doppler_hz <= 10000.0 }', '${ -0.5 <= offset <= 0.5 }', '${ -200.0 <= evm_db <= 0.0 }', '${ -60.0 <= interferer_db <= 60.0 }', '${ 0.0 <= drop_every <= 1000000.0 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.radio_channel(
        snr_db=${snr_db},
        fading='${fading}',
        impairments='${impairments}',
        seed=${seed},
        transmitters=${transmitters},
        antennas=${antennas},
        receivers=${receivers},
        samples_per_symbol=${samples_per_symbol},
        signal_power=${signal_power},
        nodes=${nodes},
        profile=${measured} or '${profile}',
        sample_rate=${sample_rate},
        delay=${delay},
        delay_spread_ns=${delay_spread_ns},
        doppler_hz=${doppler_hz},
        evm_db=${evm_db})
    self.${id}.set_path_gain_db(${receivers} - 1, ${last_gain_db})
    self.${id}.set_path_offset(0, ${offset}, ${transmitters} - 1)
    self.${id}.set_interferer('${interferer}', ${interferer_db})
    self.${id}.set_drop_every(${drop_every})
  callbacks: ['set_path_gain_db(${receivers} - 1, ${last_gain_db})', 'set_path_offset(0, ${offset}, ${transmitters} - 1)', 'set_interferer(''${interferer}'', ${interferer_db})', 'set_drop_every(${drop_every})', 'set_path_delay(0, ${delay}, ${transmitters} - 1)', 'set_snr_db(${snr_db})', 'set_delay_spread_ns(${delay_spread_ns})', 'set_doppler_hz(${doppler_hz})', 'set_evm_db(${evm_db})']
documentation: |-
  Simulates the air and the radios between any transmitters and receivers. Each path has its own Rayleigh fading, and each receiver its own noise.

  SNR (dB): The energy that all transmitters spend on a symbol, over N0 at one receiver, for a mean gain of 1. From -100 to 200.

  Last Rx Gain (dB): The mean gain of the paths to the last receiver, which moves a relay nearer or further. From -200 to 60.

  Fading: New gains for each "New for each burst", or "Static" ones.

  Impairments: "None", or "Typical radios": oscillators within 2 ppm at 2.4 GHz and a million symbols a second, a random start, a level within 20 dB, DC at -30 dB, an IQ image at -45 dB, 1 degree of phase noise and a 12-bit converter. Python also takes a dsp.Impairments.

  Seed: The same seed gives the same fading and noise. From 0 to 9.22337e+18.

  Transmitters: The sending nodes, each with its own oscillator. From 1 to 8.

  Antennas Each: The antennas of each. From 1 to 4.

  Receivers: The receiving nodes, each with one antenna. From 1 to 8.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Signal Power: The mean power of all inputs together while they send, against which the noise is set. The default suits our transmitters. From 1e-12 to 1e+12.

  Node Numbers: A number for each transmitter and then each receiver, or none. A node keeps its oscillator and its clock in all channels with its number and the same seed, as a relay must.

  Multipath: The echoes: "None", LTE's "EPA (pedestrian)", "EVA (vehicular)" or "ETU (urban)", 5G's "TDL-A" to "TDL-E", "Pedestrian B" or "Typical Urban". Python also takes the .npz file of a measured channel.

  Sample Rate (Hz): The rate that turns delays and the Doppler shift into samples. From 1 to 1e+09.

  Last Tx Delay (samples): A further delay on the path from the last transmitter to the first receiver. From 0 to 4,096.

  Measured Channel: The .npz file of a measured channel.

  Delay Spread (ns): The rms delay spread of the TDL profiles. From 0 to 10,000.

  Doppler (Hz): The largest Doppler shift, up to a hundredth of the sample rate. Above 0, each path fades continuously with a Jakes spectrum. From 0 to 10,000.

  Last Tx Offset (cycles/symbol): A further CFO on the path from the last transmitter to the first receiver. Receivers cope with about 0.05. From -0.5 to 0.5.

  Sender EVM (dB): The distortion of each transmit antenna, which all receivers hear through their channels. -200 is none. From -200 to 0.

  Interferer: Another transmitter: a "Neighbour" just outside the band, a "Tone", a narrow "Hopper", "Clicks", "Noise" over the band, or another network's "Single-carrier source" or "OFDM source" source.

  Interferer (dB): Its power while it sends, against the signal's mean. From -60 to 60.

  Drop Every (s): The mean time after which each node that only receives loses up to 5,000 samples without a word, or 0. From 0 to 1,000,000.

  These can change while it runs: SNR (dB), Last Rx Gain (dB), Last Tx Delay (samples), Delay Spread (ns), Doppler (Hz), Last Tx Offset (cycles/symbol), Sender EVM (dB), Interferer (dB), Drop Every (s).

  Input tx: A transmit antenna's samples, the first transmitter's first.

  Output rx: What a receiver hears.
file_format: 1
