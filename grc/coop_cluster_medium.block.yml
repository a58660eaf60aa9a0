# Generated from python/coop/blocks by ./run blocks.
id: coop_cluster_medium
label: Cluster Medium
category: '[Coop]/Nodes/Cluster'
flags: [show_id, python]
parameters:
- {id: link, label: Conference Link, dtype: raw, default: None}
value: ${ 'cluster_medium' }
templates:
  imports: from gnuradio import coop
  var_make: |-
    self.${id} = ${id} = coop.cluster_medium(
        link=${link})
documentation: |-
  Carries the MAC's control frames among the cluster nodes of one flowgraph, at once and without loss.

  Conference Link: A Conference Link or None. With one, the frames also reach the nodes of other flowgraphs.
file_format: 1
