# Generated from python/coop/blocks by ./run blocks.
id: coop_scheme_node
label: Scheme Node
category: '[Coop]/Own Scheme'
flags: [python]
parameters:
- {id: nodes, label: Nodes, dtype: raw, default: None, hide: part}
- {id: node, label: Node, dtype: string, default: ''}
- {id: takes, label: Takes, dtype: raw, default: '[''air'']'}
- {id: gives, label: Gives, dtype: raw, default: '[''air'']'}
inputs:
- {label: in0, domain: stream, dtype: '${ {''air'': ''complex'', ''symbols'': ''complex'', ''fer'': ''float''}.get(([*takes] + [''''] * 3)[0], ''byte'') }', hide: '${ not (len(takes) > 0) }', optional: true}
- {label: in1, domain: stream, dtype: '${ {''air'': ''complex'', ''symbols'': ''complex'', ''fer'': ''float''}.get(([*takes] + [''''] * 3)[1], ''byte'') }', hide: '${ not (len(takes) > 1) }', optional: true}
- {label: in2, domain: stream, dtype: '${ {''air'': ''complex'', ''symbols'': ''complex'', ''fer'': ''float''}.get(([*takes] + [''''] * 3)[2], ''byte'') }', hide: '${ not (len(takes) > 2) }', optional: true}
outputs:
- {label: out0, domain: stream, dtype: '${ {''air'': ''complex'', ''symbols'': ''complex'', ''fer'': ''float''}.get(([*gives] + [''''] * 3)[0], ''byte'') }', hide: '${ not (len(gives) > 0) }', optional: true}
- {label: out1, domain: stream, dtype: '${ {''air'': ''complex'', ''symbols'': ''complex'', ''fer'': ''float''}.get(([*gives] + [''''] * 3)[1], ''byte'') }', hide: '${ not (len(gives) > 1) }', optional: true}
- {label: out2, domain: stream, dtype: '${ {''air'': ''complex'', ''symbols'': ''complex'', ''fer'': ''float''}.get(([*gives] + [''''] * 3)[2], ''byte'') }', hide: '${ not (len(gives) > 2) }', optional: true}
templates:
  imports: from gnuradio import coop
  make: |-
    coop.scheme_node(
        nodes=${nodes},
        node=${node},
        takes=${takes},
        gives=${gives})
documentation: |-
  One node of a scheme. What it sends is a continuous stream, for a Radio Channel.

  Nodes: A Scheme Nodes.

  Node: Its name, such as relay2.

  Takes: The names of up to three inputs.

  Gives: The same for outputs.

  Input in0: The first of Takes.

  Input in1: The second of Takes.

  Input in2: The third of Takes.

  Output out0: The first of Gives.

  Output out1: The second of Gives.

  Output out2: The third of Gives.
file_format: 1
