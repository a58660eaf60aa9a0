// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/channel/fading.h>
#include <gnuradio/coop/dsp/random.h>
#include <gnuradio/coop/schemes/virtual_mimo/trial.h>

namespace gr::coop::virtual_mimo {
namespace {

constexpr std::size_t periods = 196;

} // namespace

Trial::Trial(const TrialOptions& options)
    : options_(options), interleaver_(air::Format{options.modulation, 1, periods}.coded_bits()),
      offsets_(options.cfo, options.sync_error_hz, options.pilot_pairs),
      sent_(dsp::convolutional::information_size(interleaver_.size())), coded_(interleaver_.size()),
      interleaved_(coded_.size()), symbols_(dsp::transmit_antennas * periods), indices_(periods),
      llrs_(coded_.size()), deinterleaved_(coded_.size()), decoded_(sent_.size())
{
    dsp::require_range("relay_bits", options.relay_bits, 1, dsp::max_quantizer_bits);
    received_.fill(std::vector<Complex>(periods));
    if (options.relay <= Relay::uniform) {
        compressor_.emplace(dsp::QuantizerOptions{static_cast<dsp::QuantizerKind>(options.relay),
                                                  options.relay_bits, options.tsvq_middle_bits,
                                                  options.tsvq_split},
                            options.compression_noise);
    }
}

std::uint32_t Trial::run(double snr_db, std::uint64_t seed, std::uint64_t frame)
{
    dsp::require_range("snr_db", snr_db, -100, 200);
    const auto noise_variance = static_cast<float>(dsp::from_db(-snr_db));
    transmit(seed, frame);

    const std::size_t receivers = options_.relay == Relay::none ? 1 : 2;
    std::array<OffsetModel::Node, 2> nodes{};
    std::array<dsp::Observation, 2> antennas{};
    for (std::uint32_t r = 0; r < receivers; ++r) {
        dsp::ChannelRow channel;
        dsp::rayleigh_gains(seed, frame, r, channel);
        for (Complex& gain : channel) {
            gain *= std::sqrt(1.0F / dsp::transmit_antennas);
        }
        for (std::size_t t = 0; t < periods; ++t) {
            received_[r][t] = channel[0] * symbols_[2 * t] + channel[1] * symbols_[2 * t + 1];
        }
        dsp::Random(seed, frame, dsp::Purpose::noise, r).add_gaussian(received_[r], noise_variance);
        nodes[r] = {channel, received_[r]};
        antennas[r] = {received_[r], channel, noise_variance};
    }
    offsets_.apply(seed, frame, noise_variance, std::span(nodes).first(receivers));
    relay(seed, frame, antennas[1]);

    dsp::detect_ml(options_.modulation, std::span(antennas).first(receivers), llrs_);
    interleaver_.deinterleave<float>(llrs_, deinterleaved_);
    decoder_.decode(deinterleaved_, decoded_);

    std::uint32_t errors = 0;
    for (std::size_t n = 0; n < sent_.size(); ++n) {
        errors += sent_[n] ^ decoded_[n];
    }
    return errors;
}

std::vector<std::string> Trial::measure_names() const
{
    if (options_.cfo == CfoScheme::none) {
        return {};
    }
    return {"cfo_mse", "cfo_bound"};
}

void Trial::transmit(std::uint64_t seed, std::uint64_t frame)
{
    dsp::Random(seed, frame, dsp::Purpose::payload).bits(sent_);
    dsp::convolutional::encode(sent_, coded_);
    interleaver_.interleave<dsp::Bit>(coded_, interleaved_);
    dsp::map_symbols(options_.modulation, interleaved_, symbols_);
}

/// Replaces what the relay heard by what the destination gets. Adding the compression noise to
/// that antenna's variance is the scaling of eq. 4 and 5.
void Trial::relay(std::uint64_t seed, std::uint64_t frame, dsp::Observation& heard)
{
    const dsp::SignalModel model{options_.modulation, heard.channel, heard.noise_variance};
    if (compressor_) {
        heard.noise_variance += compressor_->compress(model, received_[1], indices_);
        compressor_->quantizer().decode(indices_, received_[1]);
    } else if (options_.relay == Relay::shannon) {
        const float variance = dsp::compression_noise_bound(model, options_.relay_bits);
        dsp::Random(seed, frame, dsp::Purpose::compression_noise)
            .add_gaussian(received_[1], variance);
        heard.noise_variance += variance;
    }
}

} // namespace gr::coop::virtual_mimo
