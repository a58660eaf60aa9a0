// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/channel/fading.h>
#include <gnuradio/coop/dsp/fec/bits.h>
#include <gnuradio/coop/dsp/linear.h>
#include <gnuradio/coop/dsp/random.h>
#include <gnuradio/coop/schemes/virtual_mimo/budget.h>
#include <gnuradio/coop/schemes/virtual_mimo/trial.h>

#include <algorithm>
#include <numeric>

namespace gr::coop::virtual_mimo {
namespace {

constexpr std::size_t periods = 196;

air::Format checked_format(const TrialOptions& options)
{
    dsp::require_range("relay_bits", options.relay_bits, 1,
                       options.relay == Relay::modulo ? dsp::max_modulo_bits
                                                      : dsp::max_quantizer_bits);
    dsp::require_range("relays", options.relays, 1, dsp::max_receive_antennas - 1);
    dsp::require_range("iterations", options.iterations, 1, max_iterations);
    dsp::require_range("conference_bits", options.conference_bits, 0.5, dsp::max_modulo_bits);
    const air::Format format{.modulation = options.modulation,
                             .frames = 1,
                             .frame_symbols = periods,
                             .antennas = options.tx_antennas};
    format.check();
    return format;
}

} // namespace

Trial::Trial(const TrialOptions& options)
    : options_(options), format_(checked_format(options)), interleaver_(format_.coded_bits()),
      offsets_(options.cfo, options.sync_error_hz, options.pilot_pairs),
      receiver_(options.list_size), sent_(format_.information_bits()), coded_(interleaver_.size()),
      interleaved_(coded_.size()), symbols_(format_.streams() * periods), indices_(periods),
      decoded_(sent_.size())
{
    received_.fill(std::vector<Complex>(periods));
    if (options.relay <= Relay::uniform) {
        compressor_.emplace(dsp::QuantizerOptions{static_cast<dsp::QuantizerKind>(options.relay),
                                                  options.relay_bits, options.tsvq_middle_bits,
                                                  options.tsvq_split},
                            options.compression_noise);
    } else if (options.relay == Relay::modulo || options.relay == Relay::automatic) {
        planner_.emplace(options.modulation, options.tx_antennas);
    }
}

dsp::SignalModel Trial::draw(std::uint64_t seed, std::uint64_t frame, std::size_t receiver,
                             float noise_variance) const
{
    dsp::SignalModel model{options_.modulation, {}, noise_variance, options_.tx_antennas};
    dsp::rayleigh_gains(seed, frame, receiver,
                        std::span(model.channel).first(options_.tx_antennas));
    for (Complex& gain : model.channel) {
        gain *= std::sqrt(1.0F / static_cast<float>(options_.tx_antennas));
    }
    return model;
}

std::uint32_t Trial::run(double snr_db, std::uint64_t seed, std::uint64_t frame)
{
    dsp::require_range("snr_db", snr_db, -100, 200);
    const auto noise_variance = static_cast<float>(dsp::from_db(-snr_db));
    transmit(seed, frame);

    const std::size_t receivers = options_.relay == Relay::none ? 1 : 1 + options_.relays;
    std::array<OffsetModel::Node, dsp::max_receive_antennas> nodes;
    std::array<dsp::SignalModel, dsp::max_receive_antennas> models;
    for (std::uint32_t r = 0; r < receivers; ++r) {
        models[r] = draw(seed, frame, r, noise_variance);
        dsp::Random(seed, frame, dsp::Purpose::noise, r).gaussian(received_[r], noise_variance);
        for (std::size_t a = 0; a < format_.streams(); ++a) {
            dsp::add_scaled(models[r].channel[a], std::span(streams_).subspan(a * periods, periods),
                            received_[r]);
        }
        nodes[r] = {models[r].channel, received_[r]};
    }
    offsets_.apply(seed, frame, noise_variance, std::span(nodes).first(receivers));

    antennas_.assign(1, {received_[0], models[0].channel, noise_variance});
    bits_spent_ = 0;
    for (std::uint32_t r = 1; r < receivers; ++r) {
        relay(dsp::Random(seed, frame, dsp::Purpose::compression_noise, r - 1), models[r],
              models[0], received_[r]);
    }
    passes_ = receiver_.decode(format_, antennas_, options_.iterations, decoded_);
    return std::transform_reduce(sent_.begin(), sent_.end(), decoded_.begin(), 0U, std::plus(),
                                 std::bit_xor());
}

std::vector<std::string> Trial::measure_names() const
{
    std::vector<std::string> names;
    if (options_.cfo != CfoScheme::none) {
        names = {"cfo_mse", "cfo_bound"};
    }
    if (options_.relay == Relay::automatic) {
        names.emplace_back("mean_bits");
    }
    if (options_.iterations > 1) {
        names.emplace_back("passes");
    }
    return names;
}

std::array<double, 4> Trial::measures() const
{
    std::array<double, 4> values{offsets_.accuracy()[0], offsets_.accuracy()[1]};
    std::size_t next = options_.cfo != CfoScheme::none ? 2 : 0;
    if (options_.relay == Relay::automatic) {
        values[next++] = static_cast<double>(bits_spent_) / options_.relays;
    }
    values[next] = passes_;
    return values;
}

void Trial::transmit(std::uint64_t seed, std::uint64_t frame)
{
    dsp::Random(seed, frame, dsp::Purpose::payload).bits(sent_);
    if (options_.iterations > 1) {
        payload_.resize(format_.payload_bytes());
        dsp::pack_bits(std::span(sent_).first(8 * payload_.size()), payload_);
        air::seal_frame(payload_, 0, sent_);
    }
    dsp::convolutional::encode(sent_, coded_);
    interleaver_.interleave<dsp::Bit>(coded_, interleaved_);
    dsp::map_symbols(options_.modulation, interleaved_, symbols_);
    streams_.resize(symbols_.size());
    for (std::size_t a = 0, count = format_.streams(); a < count; ++a) {
        for (std::size_t t = 0; t < periods; ++t) {
            streams_[a * periods + t] = symbols_[t * count + a];
        }
    }
}

/// From channels of their own, so that no frame depends on another. A relay could learn as much in
/// a few seconds. The aim is two standard errors below the budget.
float Trial::threshold_at(float noise_variance)
{
    const auto [known, fresh] = thresholds_.try_emplace(noise_variance);
    if (fresh) {
        std::vector<Bounds> blocks(6000);
        for (std::size_t n = 0; n < blocks.size(); ++n) {
            planner_->load(draw(~0ULL, n, 1, noise_variance), draw(~0ULL, n, 0, noise_variance));
            blocks[n] = bounds_of(planner_->plans());
        }
        known->second = threshold_for(blocks, options_.conference_bits - 0.05);
    }
    return known->second;
}

/// Replaces what a relay heard by what the destination gets. Adding the compression noise to that
/// antenna's variance is the scaling of eq. 4 and 5.
void Trial::relay(dsp::Random random, const dsp::SignalModel& model,
                  const dsp::SignalModel& destination, std::span<Complex> samples)
{
    dsp::Observation heard{samples, model.channel, model.noise_variance};
    if (compressor_) {
        heard.noise_variance += compressor_->compress(model, samples, indices_);
        compressor_->quantizer().decode(indices_, samples);
    } else if (options_.relay == Relay::shannon) {
        const float variance = dsp::compression_noise_bound(model, options_.relay_bits);
        random.add_gaussian(samples, variance);
        heard.noise_variance += variance;
    } else if (planner_) {
        const float threshold =
            options_.relay == Relay::automatic ? threshold_at(model.noise_variance) : 0;
        planner_->load(model, destination);
        const int bits = threshold > 0 ? dsp::cheapest_bits(bounds_of(planner_->plans()), threshold)
                                       : options_.relay_bits;
        if (bits == 0) {
            return;
        }
        const dsp::ModuloCells cells = planner_->plan(bits).cells;
        cells.encode(samples, indices_);
        cells.decode(indices_, samples);
        heard.modulo_bits = bits;
        heard.modulo_period = cells.period;
        bits_spent_ += bits;
    }
    antennas_.push_back(heard);
}

} // namespace gr::coop::virtual_mimo
