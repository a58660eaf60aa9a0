# Generated from python/coop/blocks by ./run blocks.
id: coop_feedback
label: Feedback
category: '[Coop]/Payload'
flags: [show_id, python]
parameters:
- {id: link, label: Conference Link, dtype: raw, default: None}
- id: retransmit
  label: Retransmit
  dtype: bool
  default: 'True'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
- id: adapt
  label: Rate Control
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
- id: relayed
  label: Has a Relay
  dtype: bool
  default: 'True'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  hide: ${ 'all' if not (adapt) else 'part' }
- {id: retries, label: Retries, dtype: int, default: '-1', hide: '${ ''all'' if not (retransmit) else ''part'' }'}
- id: payload
  label: Payload
  dtype: enum
  default: stream
  options: [stream, packets]
  option_labels: [File or stream, Packets]
  hide: part
- {id: clock, label: Radio Clock, dtype: raw, default: None, hide: part}
- {id: symbol_rate, label: Symbol Rate (Hz), dtype: real, default: 1e6, hide: part}
- {id: turnaround, label: Turnaround (symbols), dtype: real, default: '0', hide: part}
- {id: user, label: User, dtype: int, default: '0', hide: '${ ''none'' if user else ''part'' }'}
value: ${ 'feedback' }
asserts: ['${ -1 <= retries <= 1000000 }', '${ 1 <= symbol_rate <= 10000000000 }', '${ 0 <= turnaround <= 16000000 }', '${ 0 <= user <= 3 }']
templates:
  imports: from gnuradio import coop
  var_make: |-
    self.${id} = ${id} = coop.feedback(
        link=${link},
        retransmit=${retransmit},
        adapt=${adapt},
        relayed=${relayed},
        retries=${retries},
        payload='${payload}',
        clock=${clock},
        symbol_rate=${symbol_rate},
        turnaround=${turnaround},
        user=${user})
documentation: |-
  Retransmission and rate control. The source node and the destination node each take it, and on a radio so does the source's Burst Timer. In Python, give each of those to add.

  Conference Link: A Conference Link between source and destination, or None if both are in this flowgraph.

  Retransmit: Whether failed frames are sent again.

  Rate Control: Whether a virtual-MIMO source with two antennas chooses each burst's format. With rate control a frame has 93 bytes, 107 with OFDM, or 86 in another code.

  Has a Relay: Whether two streams are worth trying.

  Retries: How often a frame is sent again at most, or -1 for no limit. From -1 to 1,000,000.

  Payload: The frames of a "File or stream" are repeated until they arrive, and those of "Packets" for about 0.3 s. Python also takes endless file, for a source that repeats a file until tell_of_file says that it is whole.

  Radio Clock: A Radio Clock on a radio, and None in a simulation.

  Symbol Rate (Hz): The link's symbol rate. From 1 to 1e+10.

  Turnaround (symbols): That of the scheme's nodes, or 0 if they have none. From 0 to 1.6e+07.

  User: Which of the users this is for, from 0. From 0 to 3.
file_format: 1
