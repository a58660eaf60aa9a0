# Generated from python/coop/blocks by ./run blocks.
id: coop_loop_delay
label: Loop Delay
category: '[Coop]/Radios'
flags: [show_id, python]
parameters:
- {id: link, label: Conference Link, dtype: raw, default: link}
- {id: receiver, label: Receiver's Node, dtype: int, default: '0', hide: part}
- {id: first_guess, label: First Guess (samples), dtype: real, default: '0', hide: '${ ''none'' if first_guess else ''part'' }'}
- {id: samples_per_symbol, label: Samples/Symbol, dtype: int, default: '2', hide: part}
value: ${ 'loop_delay' }
asserts: ['${ 0 <= receiver <= 255 }', '${ 0 <= first_guess <= 1000 }', '${ 2 <= samples_per_symbol <= 8 }']
templates:
  imports: from gnuradio import coop
  var_make: |-
    self.${id} = ${id} = coop.loop_delay(
        link=${link},
        receiver=${receiver},
        first_guess=${first_guess},
        samples_per_symbol=${samples_per_symbol})
documentation: |-
  Learns from the receiver's reports how much later than its timestamps a radio sends, and logs that. A follower, a helper or a relay that has it sends that much earlier.

  Conference Link: A Conference Link to the receiver, which needs one too. With None, the guess is taken to be right.

  Receiver's Node: The number of the node that reports. From 0 to 255.

  First Guess (samples): The delay to start from. From 0 to 1,000.

  Samples/Symbol: The sample rate over the symbol rate. From 2 to 8.
file_format: 1
