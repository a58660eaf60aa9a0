# Generated from python/coop/blocks by ./run blocks.
id: coop_wifi_deframer
label: Wi-Fi Deframer
category: '[Coop]/Stages/Wi-Fi'
flags: [python]
parameters:
- id: wall_clock
  label: Time of Day
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  hide: part
inputs:
- {label: bits, domain: stream, dtype: byte}
outputs:
- {label: pcap, domain: stream, dtype: byte}
- {label: fer, domain: stream, dtype: float, optional: true}
templates:
  imports: from gnuradio import coop
  make: |-
    coop.wifi_deframer(
        wall_clock=${wall_clock})
documentation: |-
  Makes a pcap file of the Wi-Fi frames that pass their check.

  Time of Day: Whether the frames' times count on from the host's clock, and not from 0.

  Input bits: Bursts of information bits, one in each byte.

  Output pcap: The file's bytes, for a File Sink.

  Output fer: After each burst, the share of recent frames that failed or were missed.
file_format: 1
