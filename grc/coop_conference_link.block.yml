# Generated from python/coop/blocks by ./run blocks.
id: coop_conference_link
label: Conference Link
category: '[Coop]/Radios/Conference Link'
flags: [show_id, python]
parameters:
- {id: node, label: Node Number, dtype: int, default: '0'}
- {id: listen, label: Listen On, dtype: string, default: '127.0.0.1:5600', hide: '${ ''none'' if listen else ''part'' }'}
- {id: connect, label: Connect To, dtype: string, default: '', hide: '${ ''none'' if connect else ''part'' }'}
- {id: keys, label: Key File, dtype: file_open, default: '', hide: part}
- id: insecure
  label: Insecure
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  hide: part
- {id: clock, label: Radio Clock, dtype: raw, default: None, hide: part}
- {id: deadline, label: Deadline (s), dtype: real, default: '0.1', hide: part}
value: ${ 'conference_link' }
asserts: ['${ 0 <= node <= 255 }', '${ bool(listen or connect) }', '${ deadline > 0 }']
templates:
  imports: from gnuradio import coop
  var_make: |-
    self.${id} = ${id} = coop.conference_link(
        node=${node},
        listen=${listen},
        connect=${connect},
        keys=${keys},
        insecure=${insecure},
        clock=${clock},
        deadline=${deadline})
documentation: |-
  One node's end of the network connection between the nodes. Usually the destination listens, and the others connect to it.

  Node Number: This node's number on the conference link. The destination is 0. From 0 to 255.

  Listen On: The host:port at which this node accepts connections, if any.

  Connect To: The host:port of each node to connect to, with commas between.

  Key File: A file from gr_coop keys, to encrypt with. A link that leaves this host needs one.

  Insecure: Allows other hosts without keys. Anyone on that network can then read and forge the messages.

  Radio Clock: A Radio Clock or None. With one, the nodes measure how their radios' clocks run against each other.

  Deadline (s): How long the others wait for a relay's message. One that would queue for half of that is dropped, so that later ones are in time.
file_format: 1
