# Generated from python/coop/blocks by ./run blocks.
id: coop_radio_tuner
label: Radio Tuner
category: '[Coop]/Radios'
flags: [python]
parameters:
- {id: input_rate, label: Radio's Rate (Hz), dtype: real, default: 2.048e6}
- {id: output_rate, label: Node's Rate (Hz), dtype: real, default: 2e6}
- {id: carrier, label: Carrier (Hz), dtype: real, default: 9.15e8}
- {id: ppm, label: Crystal Error (ppm), dtype: real, default: '0'}
- id: synchronizer
  label: Search For
  dtype: enum
  default: mimo
  options: [mimo, mimo_ofdm, group, group_ofdm, source, packets, scfde, nothing]
  option_labels: [Virtual MIMO, Virtual MIMO with OFDM, Alamouti, Alamouti with OFDM, Quantize-and-forward, Cluster MIMO, SC-FDE, Nothing]
  option_attributes:
    code: [coop.burst_synchronizer(), coop.burst_synchronizer(waveform="ofdm"), 'coop.burst_synchronizer(2, "group")', 'coop.burst_synchronizer(2, "group", 0, "ofdm")', 'coop.burst_synchronizer(2, "source")', 'coop.burst_synchronizer(2, "packets")', coop.scfde_synchronizer(), None]
inputs:
- {label: in, domain: stream, dtype: complex}
outputs:
- {label: out, domain: stream, dtype: complex}
asserts: ['${ 1 <= output_rate <= 10000000000 }', '${ 0 <= carrier <= 100000000000 }', '${ -200 <= ppm <= 200 }', '${ output_rate / 32 <= input_rate <= 32 * output_rate }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.radio_tuner(
        input_rate=${input_rate},
        output_rate=${output_rate},
        carrier=${carrier},
        ppm=${ppm},
        synchronizer=${synchronizer.code})
  callbacks: ['set_carrier(${carrier})', 'set_ppm(${ppm})']
documentation: |-
  Goes between a cheap radio and a node with two samples a symbol. It removes the DC spike, resamples, and corrects the crystal's error. It searches 60 ppm either side of Crystal Error (ppm) for the first burst, and again after a change of Crystal Error (ppm) or Carrier (Hz).

  Radio's Rate (Hz): The radio's sample rate.

  Node's Rate (Hz): The node's sample rate. From 1 to 1e+10.

  Carrier (Hz): The radio's frequency. With 0, only the carrier is corrected, and not the sample clock. From 0 to 1e+11.

  Crystal Error (ppm): How fast the crystal runs, as far as you know. From -200 to 200.

  Search For: The bursts to search for, in Python as an unconnected synchroniser. Without any, it only resamples and applies Crystal Error (ppm).

  These can change while it runs: Carrier (Hz), Crystal Error (ppm).

  Input in: The radio's samples.

  Output out: The corrected samples.
file_format: 1
