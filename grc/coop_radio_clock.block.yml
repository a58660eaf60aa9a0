id: coop_radio_clock

label: Radio Clock

category: '[Coop]/Radios'

flags: [show_id, python]

parameters:
- id: radio
  label: UHD Block ID
  dtype: string
  default: usrp

value: ${ 'radio_clock' }

templates:
  imports: from gnuradio import coop
  var_make: 'self.${id} = ${id} = coop.radio_clock(lambda: getattr(self, ${radio}, None))'

documentation: |
  Follows the time of a UHD source or sink, for the Burst Timer and the Conference Link.
  Give those this block's ID.

file_format: 1
