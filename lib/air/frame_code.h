// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The interface of the codes that protect frames. A code is one file in air/codes, which registers
// it. ldpc.cc is the model.

#include <gnuradio/coop/air/burst.h>

namespace gr::coop::air {

class TiledDetector;

/// Encodes and decodes the frames of one format. Coded bits and their LLRs (log-likelihood ratios)
/// are in the order in which they are mapped to symbols.
class FrameCoder
{
public:
    virtual ~FrameCoder() = default;

    virtual void encode(std::span<const Bit> bits, std::span<Bit> coded) = 0;
    virtual void decode(std::span<const float> llrs, std::span<Bit> bits) = 0;

    /// What the code adds to the LLRs that it decoded last, as priors for a detector.
    virtual void extrinsics(std::span<float> priors) = 0;

    /// A quick and coarse try at all the frames of the burst that `detector` has loaded. False if
    /// the code has none for this format.
    virtual bool decode_side_by_side(TiledDetector& /*detector*/, std::span<Bit> /*bits*/)
    {
        return false;
    }
};

class FrameCode
{
public:
    static dsp::Registry<const FrameCode*>& all();
    static const FrameCode& usual();
    /// Returns true, so that a source file can register while it initialises a constant.
    static bool add(const FrameCode& code) { return all().add(code.name, &code); }

    virtual ~FrameCode() = default;

    std::string name;
    /// In a header, from 0 to 5. Our own waveforms cannot send a code that has none.
    std::optional<int> number;
    /// Whether a frame ends with a CRC, which tells that it was decoded.
    bool checked = true;
    /// Whether it has every CodeRate.
    bool has_rates = false;

    std::size_t check_bits() const { return checked ? 32 : 0; }

    /// Throws, naming the field, unless the code has the format's rate and size.
    virtual void check(const Format& format) const = 0;
    /// That hold a byte of payload.
    virtual std::size_t fewest_frame_symbols(const Format& format) const;
    virtual std::size_t information_bits(const Format& format) const = 0;

    /// Throws if only the blocks of one scheme have this code.
    virtual std::unique_ptr<FrameCoder> make_coder(const Format& format) const;

    /// Whether the codeword with this place in its burst passes its check. The code must be
    /// `checked`.
    virtual bool holds(const Format& format, std::span<const Bit> bits, std::size_t index) const;
    /// Of two tries at a frame that both fail, it copies the parts that pass checks of their own.
    virtual void salvage(const Format& /*format*/, std::span<const Bit> /*from*/,
                         std::span<Bit> /*into*/) const
    {
    }

protected:
    void require_rate(const Format& format, CodeRate rate) const;
};

/// Keeps a coder for whichever format comes.
class AnyCoder
{
public:
    FrameCoder& of(const Format& format);

private:
    Format format_;
    std::unique_ptr<FrameCoder> coder_;
};

} // namespace gr::coop::air
