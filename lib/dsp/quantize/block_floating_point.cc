// SPDX-License-Identifier: GPL-3.0-or-later
// The fronthaul compression of O-RAN's user plane: each run of 12 samples has an exponent of 4
// bits, and each real part a two's-complement mantissa.

#include <gnuradio/coop/dsp/quantize/quantizer.h>

#include <algorithm>
#include <cmath>

namespace gr::coop::dsp {
namespace {

class BlockFloatingPoint : public Quantizer
{
public:
    explicit BlockFloatingPoint(int bits) : mantissa_bits_(bits / 2)
    {
        require_range("bits", bits, 2, 2 * max_index_bits);
        require(bits % 2 == 0, "bfp takes an even number of bits, for a sample's two mantissas");
    }

    std::optional<Packing> packing(std::size_t samples) const override
    {
        return Packing{2 * samples, mantissa_bits_, (samples + block - 1) / block, exponent_bits};
    }

    /// A radio's gain control does the same. The exponents reach from 1/256 of the rms to 128
    /// times.
    void design(const SignalModel& model) override
    {
        check(model);
        const float power = std::max(power_gain(model.channel) + model.noise_variance, 1e-30F);
        finest_ = std::ldexp(1.0F, std::ilogb(power) / 2 - 7 - static_cast<int>(mantissa_bits_));
    }

    void encode(std::span<const Complex> samples, std::span<Index> indices) const override
    {
        require_size("the indices", indices.size(), encoded_size(samples.size()));
        const auto parts = as_floats(samples);
        const auto half = static_cast<float>(1U << (mantissa_bits_ - 1));
        for (std::size_t first = 0; first < parts.size(); first += 2 * block) {
            const auto own = parts.subspan(first, std::min(2 * block, parts.size() - first));
            // The exponent comes from the largest part before it is rounded, as in the standard.
            float needed = 0;
            for (const float part : own) {
                needed = std::max(needed, std::abs(part) / half);
            }
            Index exponent = 0;
            float step = finest_;
            for (; step < needed && exponent + 1U < 1U << exponent_bits; step *= 2) {
                ++exponent;
            }
            indices[parts.size() + first / (2 * block)] = exponent;
            std::ranges::transform(own, &indices[first], [=, this](float part) {
                // In this order std::max turns NaN into the least.
                const auto mantissa =
                    static_cast<int>(std::min(std::max(-half, std::rint(part / step)), half - 1));
                return static_cast<Index>(mantissa & ((1 << mantissa_bits_) - 1));
            });
        }
    }

    void decode(std::span<const Index> indices, std::span<Complex> samples) const override
    {
        require_size("the indices", indices.size(), encoded_size(samples.size()));
        const auto parts = as_writable_floats(samples);
        const int sign = 1 << (mantissa_bits_ - 1);
        for (std::size_t n = 0; n < parts.size(); ++n) {
            const int exponent = indices[parts.size() + n / (2 * block)] % (1 << exponent_bits);
            parts[n] = static_cast<float>((indices[n] ^ sign) - sign) * finest_ *
                       static_cast<float>(1 << exponent);
        }
    }

private:
    static constexpr std::size_t block = 12;
    static constexpr unsigned exponent_bits = 4;

    unsigned mantissa_bits_;
    float finest_ = 1; ///< the step at the exponent 0
};

const bool bfp_registered = quantizers().add("bfp", [](const QuantizerOptions& options) {
    return std::make_unique<BlockFloatingPoint>(options.bits);
});

} // namespace
} // namespace gr::coop::dsp
