# Generated from python/coop/blocks by ./run blocks.
id: coop_turbo_encoder
label: Turbo Encoder
category: '[Coop]/Stages/Turbo Code'
flags: [python]
parameters:
- {id: block_size, label: Block Size (bits), dtype: int, default: '6144'}
- id: polynomials
  label: Polynomials
  dtype: enum
  default: lte
  options: [lte, swapped]
  option_labels: [LTE (feedback 13), Swapped (feedback 15)]
  hide: part
- id: terminated
  label: Terminated
  dtype: bool
  default: 'True'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
  hide: part
- {id: puncture, label: Puncture, dtype: int, default: '1'}
- {id: coded_bits, label: Rate Match To (bits), dtype: int, default: '0'}
- id: crc
  label: CRC
  dtype: bool
  default: 'False'
  options: ['True', 'False']
  option_labels: ['Yes', 'No']
inputs:
- {label: bits, domain: stream, dtype: byte}
outputs:
- {label: bits, domain: stream, dtype: byte}
asserts: ['${ 40 <= block_size <= 6144 }', '${ 1 <= puncture <= 64 }', '${ 0 <= coded_bits <= 1048576 }', '${ block_size % (8 if block_size <= 512 else 16 if block_size <= 1024 else 32 if block_size <= 2048 else 64) == 0 }', '${ puncture == 1 or coded_bits == 0 }']
templates:
  imports: from gnuradio import coop
  make: |-
    coop.turbo_encoder(
        block_size=${block_size},
        polynomials='${polynomials}',
        terminated=${terminated},
        puncture=${puncture},
        coded_bits=${coded_bits},
        crc=${crc})
documentation: |-
  Encodes a plain stream with LTE's turbo code, in any flowgraph. Zeros fill the last block.

  Block Size (bits): One of LTE's 188 sizes. From 40 to 6,144.

  Polynomials: "LTE (feedback 13)" has the octal feedback polynomial 13 and the forward polynomial 15, and "Swapped (feedback 15)" the reverse.

  Terminated: Adds twelve tail bits, which return the encoders to their zero state.

  Puncture: Keeps one parity bit in this many: 1 gives the rate 1/3, and 2 the rate 1/2. From 1 to 64.

  Rate Match To (bits): A codeword's length after LTE's rate matching, or 0 for none. It needs Puncture at 1. From 0 to 1,048,576.

  CRC: Makes a block's last 24 bits a CRC. The decoder then stops once it holds, removes it, and tags the block with crc_ok.

  Input bits: Bits, one in each byte.

  Output bits: Bits, one in each byte.
file_format: 1
