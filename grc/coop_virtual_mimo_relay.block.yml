id: coop_virtual_mimo_relay

label: Virtual MIMO Relay

category: '[Coop]/Nodes'

flags: [python]

parameters:
- id: relay
  label: Quantizer
  dtype: enum
  default: tsvq
  options:
  - tsvq
  - voronoi
  - uniform
  - modulo
  - auto
  - ideal
  option_labels:
  - TSVQ
  - Voronoi
  - Uniform
  - Modulo
  - Automatic
  - None (ideal)
  hide: ${ 'part' if plugin else 'none' }
- id: plugin
  label: Plug-in
  dtype: string
  default: ''
  hide: ${ 'none' if plugin else 'part' }
- id: relay_bits
  label: Bits/Sample
  dtype: int
  default: '7'
  hide: ${ 'all' if relay in ('ideal', 'auto') else 'none' }
- id: tsvq_middle_bits
  label: Middle Bits (C2)
  dtype: int
  default: '1'
  hide: ${ 'part' if relay == 'tsvq' else 'all' }
- id: tsvq_split
  label: Split By
  dtype: enum
  default: polar
  options:
  - polar
  - magnitude
  option_labels:
  - Magnitude and phase
  - Magnitude
  hide: ${ 'part' if relay == 'tsvq' else 'all' }
- id: compression_noise
  label: Compression Noise
  dtype: enum
  default: measured
  options:
  - measured
  - bound
  option_labels:
  - Measured
  - Rate-distortion bound
  hide: part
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
- id: conference_bits
  label: Mean Bits/Sample
  dtype: real
  default: '3.5'
  hide: ${ 'none' if relay == 'auto' else 'all' }
- id: node
  label: Node Number
  dtype: int
  default: '1'
  hide: part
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
- {label: back, domain: stream, dtype: byte, multiplicity: '${ max(((cfo == ''joint'') + (relay in (''modulo'',
    ''auto''))), 1) }', hide: '${ not ((cfo == ''joint'') + (relay in (''modulo'', ''auto''))) }'}

outputs:
- {label: conf, domain: stream, dtype: byte}
- {label: sym, domain: stream, dtype: complex, optional: true}
- {label: cb, domain: stream, dtype: complex, optional: true}
- {label: J, domain: stream, dtype: byte, hide: '${ cfo != ''joint'' }'}

asserts:
- ${ 1 <= relay_bits <= 12 }
- ${ 0 <= tsvq_middle_bits <= 11 }
- ${ -0.1 <= sync_error <= 0.1 }
- ${ 2 <= samples_per_symbol <= 8 }
- ${ 0.5 <= conference_bits <= 8 }
- ${ 1 <= node <= 255 }
- ${ relay != 'modulo' or relay_bits <= 8 }
- ${ waveform != 'ofdm' or samples_per_symbol == 2 }

templates:
  imports: from gnuradio import coop
  make: |-
    coop.virtual_mimo_relay(
        relay=${plugin} or '${relay}',
        relay_bits=${relay_bits},
        tsvq_middle_bits=${tsvq_middle_bits},
        tsvq_split='${tsvq_split}',
        compression_noise='${compression_noise}',
        cfo='${cfo}',
        clock_sync='${clock_sync}',
        sync_error=${sync_error},
        samples_per_symbol=${samples_per_symbol},
        conference_bits=${conference_bits},
        node=${node},
        waveform=${front_end} or '${waveform}')
  callbacks:
  - set_relay_bits(${relay_bits})
  - set_conference_bits(${conference_bits})
  - set_sync_error(${sync_error})
  - set_tsvq_middle_bits(${tsvq_middle_bits})

documentation: >
  This is the compress-and-forward relay of the virtual-MIMO link. It finds the source's bursts,
  estimates its channel, and quantises the data symbols. It sends them to the destination over the
  conference link, which is a separate connection such as a network cable.


  Quantizer chooses the compression. "Voronoi" searches a whole codebook that is designed for the
  channel, and "TSVQ" searches a tree, which is faster. "Uniform" rounds in equal steps. "Modulo"
  saves bits by using what the destination has heard, and "Automatic" also chooses the bits for each
  burst. "None (ideal)" sends the samples uncompressed.


  Plug-in is your own quantiser, given as FILE.py:Class. If it is not empty, it takes the place of
  the choice above.


  Bits/Sample is the number of bits that the relay sends for each complex sample, from 1 to 12, or
  up to 8 for "Modulo". QPSK needs about 4 bits, and 16QAM about 7.


  Middle Bits is the number of bits that choose a group of codewords in the tree. More make the
  search faster and a little less exact.


  Split By says what sorts the codewords into those groups: "Magnitude and phase", or "Magnitude"
  alone, as in the paper.


  Compression Noise chooses the variance of the quantisation error that the relay reports to the
  destination. "Measured" is the error that it finds, and "Rate-distortion bound" is the least that
  theory allows.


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


  Mean Bits/Sample is the budget of an "Automatic" relay, as a mean from 0.5 to 8 bits a sample.


  Node Number is this relay's number on the conference link, from 1 to 255. The destination has the
  number 0.


  Waveform is "Single carrier", or "OFDM" for a channel with echoes (multipath). Give every node the
  same waveform. OFDM needs 2 samples a symbol.


  Waveform Plug-in is your own receiver for other people's bursts, as FILE.py:Class. It takes the
  place of Waveform. Leave it empty for ours.


  Bits/Sample, Middle Bits, Sync Error and Mean Bits/Sample can change while the flowgraph runs.


  The rx input takes the complex baseband samples of one antenna, from a radio or a Radio Channel.


  Each back input takes a back output of the destination: first its lag correlations, if the joint
  estimator is on, and then its channel estimates, for a "Modulo" or "Automatic" relay.


  The conf output gives the compressed samples, for the destination's conf input or a Conference
  Sender.


  The sym output gives the relay's data symbols before quantisation, for a constellation display.


  The cb output gives the codebook, which is the set of points that the quantiser can send, for a
  constellation display.


  The J output gives the relay's lag correlations, for the destination's J input.


  OFDM stands for orthogonal frequency-division multiplexing, CFO for carrier frequency offset, MIMO
  for multiple-input multiple-output, TSVQ for tree-structured vector quantiser, QPSK for quadrature
  phase-shift keying, and QAM for quadrature amplitude modulation.

file_format: 1
