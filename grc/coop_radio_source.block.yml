# Generated from python/coop/blocks by ./run blocks.
id: coop_radio_source
label: Radio Source
category: '[Coop]/Radios'
flags: [throttle, python]
parameters:
- {id: radio, label: Radio, dtype: raw, default: usrp}
outputs:
- {label: out, domain: stream, dtype: complex}
templates:
  imports: from gnuradio import coop
  make: |-
    coop.radio_source(
        radio=${radio})
documentation: |-
  Gives the samples that a Radio receives.

  Radio: A Radio.

  Output out: Its samples.
file_format: 1
