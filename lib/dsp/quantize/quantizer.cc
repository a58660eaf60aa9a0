// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/quantize/quantizer.h>

#include <algorithm>
#include <cmath>
#include <cstring>

namespace gr::coop::dsp {

std::array<int, 2> grid_levels(int bits)
{
    require_range("bits", bits, 0, max_quantizer_bits);
    const auto up = static_cast<int>(std::sqrt(1 << bits));
    return {(1 << bits) / up, up};
}

void Quantizer::check(const SignalModel& model)
{
    require_range("antennas", model.antennas, 1, max_antennas);
    require(model.modulation != Modulation::qam256, "a relay takes 64QAM at most");
    require_range("the channel's power gain", power_gain(model.channel), 0, 1e30);
    require_range("noise_variance", model.noise_variance, 0, 1e30);
}

void Quantizer::check(std::span<const Complex> samples, std::span<const Index> indices) const
{
    require(!codebook_.empty(), "the quantizer has no codebook yet: design one first");
    require_size("the indices", indices.size(), samples.size());
}

namespace {

void require_within(std::span<const Index> indices, std::size_t codewords)
{
    Index largest = 0;
    for (const Index index : indices) {
        largest = std::max(largest, index);
    }
    require_range("an index", largest, 0, static_cast<double>(codewords) - 1);
}

} // namespace

void Quantizer::decode(std::span<const Index> indices, std::span<Complex> samples) const
{
    check(samples, indices);
    require_within(indices, codebook_.size());
    const Complex* const words = codebook_.data();
    for (std::size_t n = 0; n < indices.size(); ++n) {
        std::memcpy(&samples[n], words + indices[n], sizeof(Complex)); // in one move, not two
    }
}

float Quantizer::distortion(std::span<const Complex> samples, std::span<const Index> indices) const
{
    if (codebook_.empty()) {
        std::vector<Complex> errors(samples.size());
        decode(indices, errors);
        add_scaled(-1, samples, errors);
        return inner_product(errors, errors).real() / std::max<float>(errors.size(), 1);
    }
    check(samples, indices);
    require_within(indices, codebook_.size());
    std::array<double, 4> sums{}; // Each waits for its last step.
    std::size_t n = 0;
    for (; n + sums.size() <= samples.size(); n += sums.size()) {
        for (std::size_t k = 0; k < sums.size(); ++k) {
            sums[k] += std::norm(samples[n + k] - codebook_[indices[n + k]]);
        }
    }
    double sum = sums[0] + sums[1] + sums[2] + sums[3];
    for (; n < samples.size(); ++n) {
        sum += std::norm(samples[n] - codebook_[indices[n]]);
    }
    return samples.empty() ? 0 : static_cast<float>(sum / static_cast<double>(samples.size()));
}

Registry<QuantizerMaker>& quantizers()
{
    // It is never destroyed, since an entry may belong to an interpreter that has ended by then.
    static auto* const registry = new Registry<QuantizerMaker>("quantizer");
    return *registry;
}

float compression_noise_bound(const SignalModel& model, int bits)
{
    require_range("bits", bits, 1, 2 * max_index_bits);
    return (power_gain(model.channel) + model.noise_variance) /
           static_cast<float>((std::uint64_t{1} << bits) - 1);
}

} // namespace gr::coop::dsp
