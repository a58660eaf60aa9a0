# Generated from python/coop/blocks by ./run blocks.
id: coop_alamouti_receiver
label: Alamouti Receiver
category: '[Coop]/Nodes/Alamouti'
flags: [python]
parameters:
- id: detector
  label: Detector
  dtype: enum
  default: ml
  options: [ml, conventional, zf, mmse]
  option_labels: [ML, Conventional, ZF, MMSE]
- id: estimator
  label: Estimator
  dtype: string
  default: joint-ml
  options: [joint-ml, training, blind, none]
  option_labels: [Joint ML, Training, Blind, None]
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
- {id: link, label: Conference Link, dtype: raw, default: None, hide: part}
- id: waveform
  label: Waveform
  dtype: enum
  default: single-carrier
  options: [single-carrier, ofdm]
  option_labels: [Single carrier, OFDM]
  hide: ${ 'none' if waveform == 'ofdm' else 'part' }
- {id: feedback, label: Feedback, dtype: raw, default: None, hide: '${ ''none'' if feedback else ''part'' }'}
- {id: network_id, label: Network ID, dtype: int, default: '0', hide: '${ ''none'' if network_id else ''part'' }'}
inputs:
- {label: rx, domain: stream, dtype: complex}
outputs:
- {label: bytes, domain: stream, dtype: byte}
- {label: sym, domain: stream, dtype: complex, optional: true}
- {label: fer, domain: stream, dtype: float, optional: true}
- {id: feedback, domain: message, optional: true}
asserts: ['${ 2 <= samples_per_symbol <= 8 }', '${ 0 <= network_id <= 65535 }', '${ waveform != ''ofdm'' or samples_per_symbol == 2 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.alamouti_receiver(
        detector='${detector}',
        estimator=${estimator},
        samples_per_symbol=${samples_per_symbol},
        link=${link},
        waveform='${waveform}')
    self.${id}.set_network_id(${network_id})
    % if str(feedback) != 'None':
    ${feedback}.add(self.${id})
    % endif
  callbacks: ['set_network_id(${network_id})', 'set_estimator(${estimator})']
documentation: |-
  Estimates each transmitter's gain and carrier offset, and then detects and decodes.

  Detector: "ML" makes the fewest errors. "Conventional" is Alamouti's combiner, which ignores the offsets' interference. "ZF" and "MMSE" are linear.

  Estimator: "Joint ML" fits both gains and both offsets to pilots and data. "Training" measures the rotation over known symbols, and "Blind" finds lines in the fourth power: those two are coarse. "None" takes the offsets to be 0.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.

  Conference Link: A Conference Link or None. Over it the node tells its senders how late their bursts arrive.

  Waveform: "Single carrier", or "OFDM" for a channel with echoes. All nodes must agree.

  Feedback: A Feedback for retransmission or rate control, or None.

  Network ID: The identity of this network. Receivers ignore the bursts of any other, so give each network on one channel its own. From 0 to 65,535.

  These can change while it runs: Estimator, Network ID.

  Input rx: One antenna's samples.

  Output bytes: The bytes of the frames that pass their CRC.

  Output sym: The detected symbols, for a constellation display.

  Output fer: After each burst, the share of recent frames that failed or were missed.

  Output feedback: The carrier offsets, for the senders.
file_format: 1
