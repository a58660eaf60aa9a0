id: coop_radio_channel

label: Radio Channel

category: '[Coop]/Channel'

flags: [python]

parameters:
- id: snr_db
  label: SNR (dB)
  dtype: real
  default: '20'
- id: last_gain_db
  label: Last Rx Gain (dB)
  dtype: real
  default: '0'
  hide: ${'none' if last_gain_db else 'part'}
- id: fading
  label: Fading
  dtype: enum
  default: burst
  options:
  - burst
  - static
  option_labels:
  - New for each burst
  - Static
- id: impairments
  label: Impairments
  dtype: enum
  default: typical
  options:
  - typical
  - none
  option_labels:
  - Typical radios
  - None
- id: seed
  label: Seed
  dtype: int
  default: '0'
  hide: part
- id: transmitters
  label: Transmitters
  dtype: int
  default: '1'
  hide: part
- id: antennas
  label: Antennas Each
  dtype: int
  default: '2'
  hide: part
- id: receivers
  label: Receivers
  dtype: int
  default: '2'
  hide: part
- id: samples_per_symbol
  label: Samples/Symbol
  dtype: int
  default: '2'
  hide: part
- id: signal_power
  label: Signal Power
  dtype: real
  default: '0.125'
  hide: part
- id: nodes
  label: Node Numbers
  dtype: int_vector
  default: '[]'
  hide: part
- id: profile
  label: Multipath
  dtype: enum
  default: flat
  options: [flat, epa, eva, etu, tdl-a, tdl-b, tdl-c, tdl-d, tdl-e, pedb, tu6]
  option_labels: [None, EPA (pedestrian), EVA (vehicular), ETU (urban), TDL-A, TDL-B, TDL-C, TDL-D, TDL-E,
    Pedestrian B, Typical Urban]
  hide: ${'part' if profile == 'flat' else 'none'}
- id: sample_rate
  label: Sample Rate (Hz)
  dtype: real
  default: 15.36e6
  hide: ${'all' if profile == 'flat' and not (doppler_hz or measured) else 'part'}
- id: delay
  label: Last Tx Delay (samples)
  dtype: int
  default: '0'
  hide: ${'none' if delay else 'part'}
- id: measured
  label: Measured Channel
  dtype: file_open
  default: ''
  hide: ${'none' if measured else 'part'}
- id: delay_spread_ns
  label: Delay Spread (ns)
  dtype: real
  default: '100'
  hide: ${'none' if profile.startswith('tdl') else 'all'}
- id: doppler_hz
  label: Doppler (Hz)
  dtype: real
  default: '0'
  hide: ${'none' if doppler_hz else 'part'}
- id: offset
  label: Last Tx Offset (cycles/symbol)
  dtype: real
  default: '0'
  hide: ${'none' if offset else 'part'}
- id: evm_db
  label: Sender EVM (dB)
  dtype: real
  default: '-200'
  hide: ${'none' if evm_db > -200 else 'part'}

inputs:
- {label: tx, domain: stream, dtype: complex, multiplicity: '${transmitters * antennas}'}

outputs:
- {label: rx, domain: stream, dtype: complex, multiplicity: '${receivers}'}

asserts:
- ${ 1 <= sample_rate <= 1e9 }
- ${ -200 <= last_gain_db <= 60 }
- ${ -100 <= snr_db <= 200 }
- ${ 0 <= seed <= 9223372036854775807 }
- ${ 1 <= transmitters <= 8 }
- ${ 1 <= antennas <= 4 }
- ${ 0 <= delay <= 4096 }
- ${ 1 <= receivers <= 8 }
- ${ 2 <= samples_per_symbol <= 8 }
- ${ 1e-12 <= signal_power <= 1000000000000.0 }
- ${ 0 <= delay_spread_ns <= 10000 }
- ${ 0 <= doppler_hz <= 10000 }
- ${ -0.5 <= offset <= 0.5 }
- ${ -200 <= evm_db <= 0 }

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
  callbacks:
  - set_snr_db(${snr_db})
  - set_path_gain_db(${receivers} - 1, ${last_gain_db})
  - set_path_delay(0, ${delay}, ${transmitters} - 1)
  - set_path_offset(0, ${offset}, ${transmitters} - 1)
  - set_evm_db(${evm_db})
  - set_doppler_hz(${doppler_hz})
  - set_delay_spread_ns(${delay_spread_ns})

documentation: >
  This block simulates the air and the radios between any transmitters and receivers. Each path has
  its own Rayleigh fading, and each receiver adds its own noise.


  SNR is the signal-to-noise ratio Es/N0 in dB: the energy that all transmitters spend on a symbol,
  over the noise density at one receiver, for a mean path gain of 1.


  Last Rx Gain changes the mean gain of the paths to the last receiver, in dB. Use it to move a
  relay nearer or further away.


  Fading says whether the gains are drawn again for each burst ("New for each burst"), or only once
  ("Static").


  Impairments is "None" for perfect radios, or "Typical radios". A typical radio has an oscillator
  error within 2 parts per million (ppm), for a carrier of 2.4 GHz and a million symbols a second.
  It also has a random start time, an unknown level within 20 dB, a DC offset at -30 dB, an IQ image
  at -45 dB, 1 degree of phase noise and a 12-bit converter.


  Seed chooses the random numbers. The same seed gives the same fading and noise.


  Transmitters is the number of transmitting nodes, from 1 to 8. Each has its own oscillator.


  Antennas Each is the number of antennas on each transmitter, from 1 to 4.


  Receivers is the number of receiving nodes, from 1 to 8. Each has one antenna.


  Samples/Symbol is the number of samples for each symbol, from 2 to 8. The sample rate is the
  symbol rate times this number.


  Signal Power is the mean power of all inputs together while they send, where full scale is 1. The
  noise is set against it. The default suits this module's transmitters.


  Node Numbers lists a number for each transmitter and then each receiver, or is empty. A node that
  has the same number in two channels with the same seed keeps its oscillator and its clock in both,
  as a relay must.


  Multipath is a standard pattern of echoes. EPA, EVA and ETU are LTE's extended pedestrian,
  vehicular and typical urban models. The TDL profiles are those of 5G.


  Sample Rate is the rate in hertz at which the echoes' delays and the Doppler shift are converted
  to samples.


  Last Tx Delay is a further delay, in samples, on the path from the last transmitter to the first
  receiver.


  Measured Channel is a .npz file of measured impulse responses, which then takes the place of
  Multipath.


  Delay Spread is the root-mean-square delay of a TDL profile's echoes, in nanoseconds.


  Doppler is the largest Doppler shift, in hertz, up to a hundredth of the sample rate. Above 0,
  each path fades continuously with a Jakes spectrum, and is not drawn again for each burst.


  Last Tx Offset is a further carrier frequency offset on the path from the last transmitter to the
  first receiver, in cycles per symbol. The receivers cope with about 0.05 either way.


  Sender EVM is the error vector magnitude of each transmit antenna, in dB against its signal. All
  receivers hear that distortion through their channels. With -200 there is none.


  SNR, Last Rx Gain, Last Tx Delay, Delay Spread, Doppler, Last Tx Offset and Sender EVM can change
  while the flowgraph runs.


  Each tx input takes the samples of one transmit antenna. The first transmitter's antennas come
  first.


  Each rx output gives the samples that one receiver hears.


  SNR stands for signal-to-noise ratio, LTE for Long Term Evolution (the 4G mobile standard), TDL
  for tapped delay line, DC for direct current (a constant offset), and IQ for in-phase and
  quadrature.

file_format: 1
