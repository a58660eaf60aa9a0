// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The stages of bit-interleaved coded modulation. Each takes bursts and gives bursts, and reads the
// modulation and the frame size from their tags. Bits are one to a byte; LLRs are floats,
// ln P(0)/P(1).

#include <gnuradio/block.h>

namespace gr::coop {

/// Information bits in, coded bits out: each frame is one terminated (133, 171) codeword.
class convolutional_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<convolutional_encoder>;
    static sptr make();
};

/// Permutes the coded bits of each frame.
class bit_interleaver : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<bit_interleaver>;
    static sptr make();
};

/// Coded bits in; Gray-mapped symbols out, for the two antennas in turn.
class symbol_mapper : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<symbol_mapper>;
    static sptr make();
};

/// The data symbols of 1 to 8 receivers in, with their channel estimates; max-log ML LLRs out.
/// It uses whichever inputs have the burst. The first is the node's own.
class ml_detector : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<ml_detector>;
    static sptr make(int inputs = 2);
};

/// Undoes bit_interleaver, on LLRs.
class llr_deinterleaver : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<llr_deinterleaver>;
    static sptr make();
};

/// LLRs in, information bits out.
class viterbi_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<viterbi_decoder>;
    static sptr make();
};

} // namespace gr::coop
