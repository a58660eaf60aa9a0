// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The blocks of compress-and-forward.

#include <gnuradio/block.h>
#include <gnuradio/coop/dsp/quantize/quantizer.h>

namespace gr::coop {

/// A burst's data symbols in, with their channel estimate; 16-bit indices out, with what rebuilds
/// the codebook in the tag. An optional second output gives the codebook for display, repeated to
/// the burst's length.
class quantizer_block : virtual public gr::block
{
public:
    /// Takes effect from the next burst.
    virtual void set_bits(int bits) = 0;
    virtual int bits() const = 0;
};

class tsvq_quantizer : virtual public quantizer_block
{
public:
    using sptr = std::shared_ptr<tsvq_quantizer>;
    static sptr make(int bits = 7, int middle_bits = 1,
                     dsp::TsvqSplit split = dsp::TsvqSplit::polar,
                     dsp::CompressionNoise compression_noise = dsp::CompressionNoise::measured);
};

class voronoi_quantizer : virtual public quantizer_block
{
public:
    using sptr = std::shared_ptr<voronoi_quantizer>;
    static sptr make(int bits = 7,
                     dsp::CompressionNoise compression_noise = dsp::CompressionNoise::measured);
};

class uniform_quantizer : virtual public quantizer_block
{
public:
    using sptr = std::shared_ptr<uniform_quantizer>;
    static sptr make(int bits = 7,
                     dsp::CompressionNoise compression_noise = dsp::CompressionNoise::measured);
};

/// The destination's data symbols in; its channel estimates out, as conference messages from
/// `node`.
class estimate_packer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<estimate_packer>;
    static sptr make(int node = 0);
};

/// A relay's data symbols into input 0, and those messages into input 1; indices of modulo cells
/// out. A burst whose estimate is missing is quantised by TSVQ.
///
/// Unless `mean_bits` is 0, it chooses from 0 to 8 bits for each burst, so that its messages take
/// that mean a sample, together with `other_bytes` that the relay sends for each burst.
class modulo_quantizer : virtual public quantizer_block
{
public:
    using sptr = std::shared_ptr<modulo_quantizer>;
    static sptr make(int bits = 5, double mean_bits = 0, int other_bytes = 0);

    virtual void set_mean_bits(double mean_bits) = 0;
    /// The bursts that had no estimate.
    virtual std::uint64_t fallbacks() const = 0;
};

struct ForwardCounts {
    std::uint64_t messages = 0;
    std::uint64_t bytes = 0;   ///< of those messages
    std::uint64_t symbols = 0; ///< that they stand for
    std::uint64_t malformed = 0;
};

/// A quantiser's indices in, or data symbols if not `quantized`; one conference message a burst
/// out.
class conference_packer : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<conference_packer>;
    static sptr make(bool quantized = true, int node = 1);

    virtual ForwardCounts counts() const = 0;
};

/// A relay's conference messages in; its data symbols out, for ml_detector. It repeats the codebook
/// design from the message alone. A malformed message is counted, and its burst is absent.
class conference_unpacker : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<conference_unpacker>;
    static sptr make();

    virtual ForwardCounts counts() const = 0;
};

} // namespace gr::coop
