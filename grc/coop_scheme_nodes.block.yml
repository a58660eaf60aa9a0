# Generated from python/coop/blocks by ./run blocks.
id: coop_scheme_nodes
label: Scheme Nodes
category: '[Coop]/Own Scheme'
flags: [show_id, python]
parameters:
- {id: scheme, label: Scheme, dtype: string, default: ''}
- {id: options, label: Options, dtype: raw, default: None}
value: ${ 'scheme_nodes' }
templates:
  imports: from gnuradio import coop
  var_make: |-
    self.${id} = ${id} = coop.scheme_nodes(
        scheme=${scheme},
        options=${options})
documentation: |-
  Builds all the nodes of a scheme, and carries the messages of their inboxes.

  Scheme: Yours, as FILE.py:Class, or the name of one of ours. A relative path counts from the working folder, or else from our examples.

  Options: A dictionary of its options, or None.
file_format: 1
