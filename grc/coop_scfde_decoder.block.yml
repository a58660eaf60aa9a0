# Generated from python/coop/blocks by ./run blocks.
id: coop_scfde_decoder
label: SC-FDE Decoder
category: '[Coop]/Stages/AF SC-FDE'
flags: [python]
parameters:
- id: receiver
  label: Receiver
  dtype: enum
  default: soft
  options: [soft, joint, stage2, stage1, plain]
  option_labels: [Soft cancellation, Joint 2x2 MMSE, Two stages, One stage, Plain]
- id: pairing
  label: Pairing
  dtype: enum
  default: adjacent
  options: [adjacent, tti]
  option_labels: [Adjacent blocks, A TTI apart]
inputs:
- {label: in, domain: stream, dtype: complex}
outputs:
- {label: bits, domain: stream, dtype: byte}
- {label: first, domain: stream, dtype: complex, optional: true}
- {label: second, domain: stream, dtype: complex, optional: true}
- {label: last, domain: stream, dtype: complex, optional: true}
- {label: relayed, domain: stream, dtype: float, optional: true}
- {label: direct, domain: stream, dtype: float, optional: true}
templates:
  imports: from gnuradio import coop
  make: |-
    coop.scfde_decoder(
        receiver='${receiver}',
        pairing='${pairing}')
documentation: |-
  Estimates both paths from the known blocks, equalises them in the frequency domain, and decodes. Connect its outputs from the top, without gaps.

  Receiver: Each adds a step to the last. "Plain" combines and equalises, "One stage" cancels the previous block and the mean rotation, "Two stages" cancels leakage between bins, "Joint 2x2 MMSE" solves both halves together, and "Soft cancellation" iterates with the decoder.

  Pairing: The two halves of the space-time code lie in "Adjacent blocks" blocks, which suffer less from motion, or 14 blocks apart ("A TTI apart") as in the paper.

  Input in: A burst's 28 blocks of symbols, from an SC-FDE Sampler.

  Output bits: The decoded bits, for a Burst Deframer.

  Output first: The data symbols after the equaliser's first stage.

  Output second: Those after the second stage.

  Output last: Those after the last iteration.

  Output relayed: The response of the path through the relay in dB, as 512 numbers a burst from minus to plus half the symbol rate.

  Output direct: That of the direct path.
file_format: 1
