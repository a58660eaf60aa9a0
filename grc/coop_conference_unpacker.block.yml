# Generated from python/coop/blocks by ./run blocks.
id: coop_conference_unpacker
label: Conference Unpacker
category: '[Coop]/Stages/Virtual MIMO Relay'
flags: [python]
parameters:
- {id: quantizer, label: Relay's Plug-in, dtype: string, default: '', hide: '${ ''none'' if quantizer else ''part'' }'}
inputs:
- {label: conf, domain: stream, dtype: byte}
outputs:
- {label: sym, domain: stream, dtype: complex}
templates:
  imports: from gnuradio import coop
  make: |-
    coop.conference_unpacker(
        quantizer=${quantizer})
documentation: |-
  Rebuilds a relay's samples, with the codebook that the channel in its message gives. A malformed message is counted and skipped.

  Relay's Plug-in: The quantiser plug-in of a relay in another flowgraph, as FILE.py:Class.

  Input conf: Conference messages.

  Output sym: The relay's data symbols, for a detector.
file_format: 1
