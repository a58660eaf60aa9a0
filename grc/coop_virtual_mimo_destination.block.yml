id: coop_virtual_mimo_destination

label: Virtual MIMO Destination

category: '[Coop]/Nodes'

flags: [python]

parameters:
- id: relays
  label: Relays
  dtype: int
  default: '1'
- id: compare
  label: Also Decode Alone
  dtype: bool
  default: 'False'
  options:
  - 'True'
  - 'False'
  option_labels:
  - 'Yes'
  - 'No'
- id: cfo
  label: CFO Estimator
  dtype: enum
  default: periodogram
  options:
  - periodogram
  - independent
  - joint
  option_labels:
  - Periodogram
  - McKeown, independent
  - McKeown, joint
- id: clock_sync
  label: Clock Sync
  dtype: enum
  default: cfo
  options:
  - cfo
  - shared
  - timestamps
  option_labels:
  - From CFO estimates
  - Shared reference
  - Timestamps
  hide: ${ 'part' if cfo == 'joint' else 'all' }
- id: sync_error
  label: Sync Error (cycles/symbol)
  dtype: real
  default: '0'
  hide: ${ 'part' if cfo == 'joint' else 'all' }
- id: samples_per_symbol
  label: Samples/Symbol
  dtype: int
  default: '2'
  hide: part
- id: iterations
  label: Iterations
  dtype: int
  default: '4'
- id: estimates
  label: Give Estimates
  dtype: bool
  default: 'False'
  hide: part
- id: symbol_rate
  label: Radio Symbol Rate (Hz)
  dtype: real
  default: '0.0'
  hide: part
- id: list_size
  label: K-Best List
  dtype: int
  default: '0'
  hide: part
- id: detector
  label: Detector
  dtype: string
  default: ml
  hide: ${ 'part' if detector == 'ml' else 'none' }
- id: quantizer
  label: Relay's Plug-in
  dtype: string
  default: ''
  hide: ${ 'none' if quantizer else 'part' }
- id: waveform
  label: Waveform
  dtype: enum
  default: single-carrier
  options: [single-carrier, ofdm]
  option_labels: [Single carrier, OFDM]
  hide: ${ 'none' if waveform == 'ofdm' else 'part' }
- id: front_end
  label: Waveform Plug-in
  dtype: string
  default: ''
  hide: ${ 'none' if front_end else 'part' }

inputs:
- {label: rx, domain: stream, dtype: complex}
- {label: conf, domain: stream, dtype: byte, hide: '${ not relays }', multiplicity: '${ max(relays, 1) }'}
- {label: J, domain: stream, dtype: byte, hide: '${ cfo != ''joint'' }', multiplicity: '${ max(relays, 1) }'}

outputs:
- {label: bytes, domain: stream, dtype: byte}
- {label: sym, domain: stream, dtype: complex, optional: true}
- {label: fer, domain: stream, dtype: float, optional: true}
- {label: alone, domain: stream, dtype: float, optional: true, hide: '${ not compare }'}
- {label: back, domain: stream, dtype: byte, multiplicity: '${ max(((cfo == ''joint'') + estimates), 1) }', hide: '${
    not ((cfo == ''joint'') + estimates) }'}

asserts:
- ${ (cfo == 'joint') <= relays <= 7 }
- ${ -0.1 <= sync_error <= 0.1 }
- ${ 2 <= samples_per_symbol <= 8 }
- ${ 1 <= iterations <= 16 }
- ${ symbol_rate >= 0 }
- ${ 0 <= list_size <= 1024 }
- ${ waveform != 'ofdm' or samples_per_symbol == 2 }

templates:
  imports: from gnuradio import coop
  make: |-
    coop.virtual_mimo_destination(
        relays=${relays},
        compare=${compare},
        cfo='${cfo}',
        clock_sync='${clock_sync}',
        sync_error=${sync_error},
        samples_per_symbol=${samples_per_symbol},
        iterations=${iterations},
        estimates=${estimates},
        symbol_rate=${symbol_rate},
        list_size=${list_size},
        detector=${detector},
        quantizer=${quantizer},
        waveform=${front_end} or '${waveform}')
  callbacks:
  - set_iterations(${iterations})
  - set_sync_error(${sync_error})
  - set_list_size(${list_size})

documentation: >
  This is the destination of the virtual-MIMO link. It has one antenna, and treats each relay's
  samples as those of a further antenna, so that it can separate the source's streams. It learns the
  modulation and the relays' quantisers from what it receives.


  Relays is the number of relays, from 0 to 7.


  Also Decode Alone also decodes without the relays, to show what they gain. That costs a second
  decoder.


  CFO Estimator chooses how the carrier frequency offset is estimated. "Periodogram" takes the peak
  of the known symbols' spectrum. "McKeown, independent" takes the phase of the pilots' lag
  correlation, J = sum of y[k+L] conj(y[k]). "McKeown, joint" first adds up J from the relay and the
  destination, and both must then choose it.


  Clock Sync says how the joint estimator learns the difference between the receivers' oscillators:
  from the long-run difference of their own estimates ("From CFO estimates"), from timestamps on the
  network ("Timestamps"), or not at all, because they share a clock ("Shared reference").


  Sync Error is added to that difference, in cycles per symbol, to study the effect of an error.
  Leave it at 0 otherwise.


  Samples/Symbol is the number of samples for each symbol, from 2 to 8. The sample rate is the
  symbol rate times this number.


  Iterations is the most times that detector and decoder work on a frame, from 1 to 16. A frame gets
  another iteration only while its cyclic redundancy check (CRC) fails.


  Give Estimates sends the destination's channel estimates back, which Modulo and Automatic relays
  need.


  Radio Symbol Rate is the radio's symbol rate in hertz, or 0 in a simulation. Given a rate, the
  block runs fewer iterations when it would otherwise fall behind the radio.


  K-Best List is the number of candidates that a K-best tree search keeps, up to 1,024. Fewer are
  faster and make more errors. With 0, the search is exact up to 65,536 combinations of symbols, and
  keeps 64 candidates beyond that.


  Detector is "ml" (maximum likelihood), "mmse" (minimum mean square error), "zf" (zero forcing), or
  your own plug-in, given as FILE.py:Class.


  Relay's Plug-in names the quantiser plug-in of a relay that runs in another flowgraph, as
  FILE.py:Class. Leave it empty otherwise.


  Waveform is "Single carrier", or "OFDM" for a channel with echoes (multipath). Give every node the
  same waveform. OFDM needs 2 samples a symbol.


  Waveform Plug-in is your own receiver for other people's bursts, as FILE.py:Class. It takes the
  place of Waveform. Leave it empty for ours.


  Sync Error, Iterations and K-Best List can change while the flowgraph runs.


  The rx input takes the complex baseband samples of one antenna, from a radio or a Radio Channel.


  Each conf input takes one relay's compressed samples, directly or through a Conference Receiver.


  Each J input takes one relay's lag correlations, for the joint estimator.


  The bytes output gives the bytes of the frames that pass their CRC.


  The sym output gives the destination's own data symbols, in which the source's streams are still
  mixed.


  The fer output gives one number after each burst: the fraction of recent frames that failed or
  were missed, which is the frame error rate (FER).


  The alone output gives the FER without the relays.


  Each back output goes to a back input of each relay. The first gives the lag correlations, if the
  joint estimator is on, and the last gives the channel estimates.


  OFDM stands for orthogonal frequency-division multiplexing, CFO for carrier frequency offset, and
  MIMO for multiple-input multiple-output.

file_format: 1
