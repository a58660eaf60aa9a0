# Generated from python/coop/blocks by ./run blocks.
id: coop_burst_timer
label: Burst Timer
category: '[Coop]/Radios'
flags: [python]
parameters:
- {id: clock, label: Radio Clock, dtype: raw, default: clock}
- {id: sample_rate, label: Sample Rate (Hz), dtype: real, default: 2e6}
- {id: antennas, label: Antennas, dtype: int, default: '2', hide: part}
- {id: lead, label: Lead (s), dtype: real, default: '0.05'}
- {id: slot, label: Slot (samples), dtype: int, default: '0', hide: '${ ''all'' if not (not timed) else ''part'' }'}
- id: timed
  label: Times From Tags
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  hide: part
- {id: settle, label: Settle (s), dtype: real, default: '0', hide: part}
- {id: feedback, label: Feedback, dtype: raw, default: None, hide: '${ ''none'' if feedback else ''part'' }'}
inputs:
- {label: in, domain: stream, dtype: complex, multiplicity: '${ antennas }'}
- {id: async_msgs, domain: message, optional: true}
outputs:
- {label: out, domain: stream, dtype: complex, multiplicity: '${ antennas }'}
asserts: ['${ 1 <= sample_rate <= 1000000000 }', '${ 1 <= antennas <= 4 }', '${ 0.001 <= lead <= 10 }', '${ 0 <= slot <= 100000000 }', '${ 0 <= settle <= 0.01 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.burst_timer(
        clock=${clock},
        sample_rate=${sample_rate},
        antennas=${antennas},
        lead=${lead},
        slot=${slot},
        timed=${timed},
        settle=${settle})
    % if str(feedback) != 'None':
    ${feedback}.add(self.${id})
    % endif
  callbacks: ['set_lead(${lead})']
documentation: |-
  Tags each burst with the time at which a USRP is to send it.

  Radio Clock: A Radio Clock.

  Sample Rate (Hz): The radio's sample rate. From 1 to 1e+09.

  Antennas: The number of transmit antennas. From 1 to 4.

  Lead (s): How far ahead the first burst is scheduled, and the next after the input fell behind. Raise it if the radio reports late bursts. From 0.001 to 10.

  Slot (samples): Bursts begin at multiples of this. With 0 they follow each other. From 0 to 1e+08.

  Times From Tags: Sends each burst at the time in its tag, as a follower or a relay must, and drops one that is too late.

  Settle (s): The zeros before a run of bursts, while the amplifier switches on. Use 600e-6 on a USRP, with the sink's TSB tag name empty. With 0, that name must be packet_len. From 0 to 0.01.

  Feedback: A Feedback for retransmission or rate control, or None.

  These can change while it runs: Lead (s).

  Input in: An antenna's bursts.

  Input async_msgs: The USRP Sink's, to count underflows and late bursts.

  Output out: An antenna's samples with time tags, for a USRP Sink.
file_format: 1
