id: coop_cluster_medium

label: Cluster Medium

category: '[Coop]/Groups'

flags: [show_id, python]

parameters:
- id: link
  label: Conference Link
  dtype: raw
  default: None

value: ${ 'cluster_medium' }

templates:
  imports: from gnuradio import coop
  var_make: self.${id} = ${id} = coop.cluster_medium(${link})

documentation: |
  Carries the MAC's frames among the cluster nodes of this flowgraph. With a Conference
  Link it carries them to and from other processes and hosts too.

file_format: 1
