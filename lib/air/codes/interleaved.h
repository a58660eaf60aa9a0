// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// What the codes of the main link share.

#include <gnuradio/coop/dsp/fec/interleaver.h>

#include "air/frame_code.h"

namespace gr::coop::air {

/// Puts a bit interleaver between a code and the symbols.
class InterleavedCoder : public FrameCoder
{
public:
    /// Extrinsic LLRs are multiplied by `trust`, since approximate ones are too sure of themselves.
    InterleavedCoder(const Format& format, float trust)
        : interleaver_(format.coded_bits()), trust_(trust), coded_(format.coded_bits()),
          ordered_(coded_.size()), added_(coded_.size())
    {
    }

    void encode(std::span<const Bit> bits, std::span<Bit> coded) final
    {
        encode_in_order(bits, coded_);
        interleaver_.interleave<Bit>(coded_, coded);
    }

    void decode(std::span<const float> llrs, std::span<Bit> bits) final
    {
        interleaver_.deinterleave<float>(llrs, ordered_);
        decode_in_order(ordered_, bits);
    }

    void extrinsics(std::span<float> priors) final
    {
        extrinsics_in_order(ordered_, added_);
        interleaver_.interleave<float>(added_, priors);
        for (float& prior : priors) {
            prior *= trust_;
        }
    }

protected:
    virtual void encode_in_order(std::span<const Bit> bits, std::span<Bit> coded) = 0;
    virtual void decode_in_order(std::span<const float> llrs, std::span<Bit> bits) = 0;
    /// `llrs` are those that were decoded last.
    virtual void extrinsics_in_order(std::span<const float> llrs, std::span<float> added) = 0;

    dsp::Interleaver interleaver_;

private:
    float trust_;
    std::vector<Bit> coded_;
    std::vector<float> ordered_;
    std::vector<float> added_;
};

/// A code with rate matching, of which a frame is one block of up to `most_bits`.
template <class Coder>
class RateMatched : public FrameCode
{
public:
    RateMatched(const char* own_name, int own_number, std::size_t most_bits) : most_bits_(most_bits)
    {
        name = own_name;
        number = own_number;
        has_rates = true;
    }

    void check(const Format& format) const override
    {
        if (information_bits(format) > most_bits_) {
            throw std::invalid_argument("a frame in the " + name + " code has at most " +
                                        std::to_string(most_bits_) + " bits: lower frame_symbols");
        }
    }

    std::size_t information_bits(const Format& format) const override
    {
        return format.coded_bits() * twelfths(format.code_rate) / 12;
    }

    std::unique_ptr<FrameCoder> make_coder(const Format& format) const override
    {
        return std::make_unique<Coder>(format);
    }

private:
    std::size_t most_bits_;
};

} // namespace gr::coop::air
