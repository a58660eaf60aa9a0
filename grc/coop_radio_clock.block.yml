# Generated from python/coop/blocks by ./run blocks.
id: coop_radio_clock
label: Radio Clock
category: '[Coop]/Radios'
flags: [show_id, python]
parameters:
- {id: radio, label: UHD Block ID, dtype: string, default: usrp}
value: ${ 'radio_clock' }
templates:
  imports: from gnuradio import coop
  var_make: |-
    self.${id} = ${id} = coop.radio_clock(
        radio=lambda: getattr(self, ${radio}, None) if isinstance(${radio}, str) else ${radio})
documentation: |-
  Follows the time of a USRP, so that blocks can read it without waiting for the radio. It keeps the radio open until the program ends, or calls the clock's close().

  UHD Block ID: The ID of a UHD Block ID, or of a USRP Source or Sink. Python takes a function that returns the block, or None until there is one.
file_format: 1
