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

/// Coded bits in; Gray-mapped symbols out, for the antennas in turn.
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

struct PassCounts {
    std::uint64_t frames = 0;
    std::uint64_t passes = 0;
    std::uint64_t hurried_bursts = 0; ///< that got fewer passes than they might have
};

/// The inputs of ml_detector in; information bits out. On a frame whose CRC fails, detector and
/// decoder take turns, for at most `iterations` passes.
///
/// With a radio's `symbol_rate`, it spends fewer while its work takes more than 70% of the bursts'
/// time on the air. `list_size` is that of dsp::MimoDetector.
class iterative_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<iterative_decoder>;
    static sptr make(int inputs = 2, int iterations = 4, double symbol_rate = 0, int list_size = 0);

    virtual void set_iterations(int iterations) = 0;
    virtual PassCounts counts() const = 0;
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
