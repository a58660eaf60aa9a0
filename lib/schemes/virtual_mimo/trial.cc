// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/frame.h>
#include <gnuradio/coop/dsp/fec/bits.h>
#include <gnuradio/coop/dsp/random.h>
#include <gnuradio/coop/schemes/virtual_mimo/budget.h>
#include <gnuradio/coop/schemes/virtual_mimo/trial.h>

#include "air/codewords.h"
#include "air/inspect.h"
#include "air/tiling.h"
#include "schemes/outage.h"
#include "schemes/virtual_mimo/burst_decoder.h"
#include "schemes/virtual_mimo/forward.h"
#include "schemes/virtual_mimo/tiled_modulo.h"

#include <algorithm>
#include <numeric>

namespace gr::coop::virtual_mimo {
namespace {

constexpr std::size_t periods = 196;

air::Format checked_format(const TrialOptions& options)
{
    dsp::require_range("relay_bits", options.relay_bits, 1,
                       options.relay == Relay::modulo ? dsp::max_modulo_bits
                       : options.quantizer.empty()    ? dsp::max_quantizer_bits
                                                      : 2 * dsp::max_index_bits);
    dsp::require_range("relays", options.relays, 1, dsp::max_receive_antennas - 1);
    dsp::require_range("iterations", options.iterations, 1, max_iterations);
    dsp::require_range("conference_bits", options.conference_bits, 0.5, dsp::max_modulo_bits);
    dsp::require(
        !options.scene.has_subcarriers() || options.cfo == CfoScheme::none,
        "the paper's model of carrier offsets is for a single carrier: try OFDM's in a loopback");
    air::Format format{.modulation = options.modulation,
                       .frames = 1,
                       .frame_symbols = periods,
                       .antennas = options.tx_antennas,
                       .alamouti = options.alamouti,
                       .code = options.code,
                       .code_rate = options.code_rate};
    dsp::require(!options.alamouti || options.relay == Relay::none,
                 "Alamouti's code goes to the destination alone");
    format.check();
    dsp::require(options.users == 1 || (options.users == options.tx_antennas && !options.alamouti),
                 "each of several users sends one stream from one antenna");
    dsp::require(options.users == 1 || options.cfo == CfoScheme::none,
                 "the paper's model of carrier offsets has one source");
    format.users = options.users;
    return format;
}

} // namespace

struct Trial::Nodes {
    BurstDecoder destination;
    SymbolChannel channel;
    std::optional<BurstCompressor> compressor;
    std::optional<TiledModulo> modulo;
    std::array<air::Branch, dsp::max_receive_antennas> branches;
    std::vector<float> variances;
    std::vector<Complex> coded;
    air::AnyCoder encoder;
};

Trial::Trial(const TrialOptions& options)
    : options_(options), format_(checked_format(options)),
      offsets_(options.cfo, options.sync_error_hz, options.pilot_pairs),
      nodes_(new Nodes{BurstDecoder(options.detector, {options.list_size}),
                       {options.scene, periods, air::block_symbols(format_)}}),
      sent_(format_.users * format_.information_bits()), coded_(format_.coded_bits()),
      mapped_(format_.streams() / format_.users * periods), symbols_(format_.streams() * periods),
      indices_(periods), decoded_(sent_.size())
{
    received_.fill(std::vector<Complex>(periods));
    const std::string name(options.quantizer.empty() ? dsp::name_of(options.relay)
                                                     : options.quantizer);
    if (!options.quantizer.empty() || dsp::quantizers().has(name)) {
        options_.relay = {};
        nodes_->compressor.emplace(name,
                                   dsp::QuantizerOptions{options.relay_bits,
                                                         options.tsvq_middle_bits,
                                                         options.tsvq_split, options.as_in_paper},
                                   options.compression_noise);
        indices_.resize(nodes_->compressor->quantizer().encoded_size(periods));
    } else if (options.relay == Relay::modulo || options.relay == Relay::automatic) {
        nodes_->modulo.emplace(options.modulation, options.tx_antennas);
    }
}

Trial::Trial(Trial&&) noexcept = default;
Trial& Trial::operator=(Trial&&) noexcept = default;
Trial::~Trial() = default;

void Trial::draw(std::uint64_t seed, std::uint64_t frame, std::uint32_t receiver,
                 float noise_variance, std::vector<dsp::Tile>& tiles)
{
    const float share = std::sqrt(1.0F / static_cast<float>(options_.tx_antennas));
    nodes_->channel.draw(seed, frame, receiver, format_.sending_antennas(), share);
    nodes_->channel.tiles(noise_variance, tiles);
}

/// Through the channel that was drawn last.
void Trial::hear(dsp::Random noise, std::span<Complex> samples) const
{
    noise.gaussian(samples, noise_variance_ + nodes_->channel.interference());
    for (std::size_t a = 0; a < format_.sending_antennas(); ++a) {
        nodes_->channel.pass(a, std::span(streams_).subspan(a * periods, periods), samples);
    }
}

std::uint32_t Trial::run(double snr_db, std::uint64_t seed, std::uint64_t frame)
{
    dsp::require_range("snr_db", snr_db, -100, 200);
    if (const std::tuple wanted{snr_db, seed, frame / format_.users}; simulated_ != wanted) {
        simulated_.reset();
        noise_variance_ = static_cast<float>(dsp::from_db(-snr_db));
        simulate(seed, frame / format_.users);
        simulated_ = wanted;
    }
    const std::size_t user = frame % format_.users;
    const auto sent = std::span(sent_).subspan(user * frame_bits(), frame_bits());
    const std::uint32_t errors = std::transform_reduce(
        sent.begin(), sent.end(), &decoded_[user * frame_bits()], 0U, std::plus(), std::bit_xor());
    measures_.clear();
    for_each_measure(user, errors,
                     [this](const char* /*name*/, double value) { measures_.push_back(value); });
    return errors;
}

void Trial::simulate(std::uint64_t seed, std::uint64_t frame)
{
    const float noise_variance = noise_variance_;
    threshold_ = options_.relay == Relay::automatic && options_.bound == Bound::none
                     ? threshold_at(seed)
                     : 0;
    transmit(seed, frame);

    const std::size_t receivers = options_.relay == Relay::none ? 1 : 1 + options_.relays;
    auto& branches = nodes_->branches;
    std::array<OffsetModel::Node, dsp::max_receive_antennas> nodes;
    for (std::uint32_t r = 0; r < receivers; ++r) {
        draw(seed, frame, r, noise_variance, branches[r].tiles);
        hear(dsp::Random(seed, frame, dsp::Purpose::noise, r), received_[r]);
        branches[r].samples = received_[r];
        branches[r].receiver = r;
        nodes[r] = {branches[r].tiles[0].channel, received_[r]};
    }
    if (options_.bound != Bound::none) {
        apply_bound(receivers);
        return;
    }
    offsets_.apply(seed, frame, noise_variance, std::span(nodes).first(receivers));

    std::size_t heard = 1;
    bits_spent_ = 0;
    for (std::uint32_t r = 1; r < receivers; ++r) {
        if (relay(dsp::Random(seed, frame, dsp::Purpose::compression_noise, r - 1), r,
                  received_[r])) {
            std::swap(branches[heard++], branches[r]);
        }
    }
    passes_ = nodes_->destination.decode(format_, std::span(branches).first(heard),
                                         options_.iterations, decoded_);
    if (inspector_) {
        air::Inspection seen = air::inspect({static_cast<std::uint32_t>(frame), format_},
                                            std::span(branches).first(heard), receivers,
                                            nodes_->destination.detector());
        seen.sent = symbols_;
        inspector_(seen);
    }
}

/// Half of the bits of a frame in outage are wrong.
void Trial::apply_bound(std::size_t receivers)
{
    const auto packing =
        nodes_->compressor ? nodes_->compressor->quantizer().packing(periods) : std::nullopt;
    // An `automatic` relay may spend its most on any one block.
    const double adaptive =
        options_.bound == Bound::cut_set ? dsp::max_modulo_bits : options_.conference_bits;
    const double link_bits = packing ? static_cast<double>(packing->bits()) / periods
                             : options_.relay == Relay::ideal     ? 64
                             : options_.relay == Relay::automatic ? adaptive
                                                                  : options_.relay_bits;
    bits_spent_ = link_bits * options_.relays;
    const unsigned failed =
        users_in_outage(options_.bound, format_.users, static_cast<double>(frame_bits()) / periods,
                        std::span(nodes_->branches).first(receivers), link_bits);
    for (std::size_t n = 0; n < sent_.size(); ++n) {
        decoded_[n] = sent_[n] ^ (failed >> n / frame_bits() & n & 1);
    }
}

template <class Take>
void Trial::for_each_measure(std::size_t user, std::uint32_t errors, Take take) const
{
    const bool receives = options_.bound == Bound::none;
    if (receives && options_.cfo != CfoScheme::none) {
        take("cfo_mse", offsets_.accuracy()[0]);
        take("cfo_bound", offsets_.accuracy()[1]);
    }
    if (options_.relay == Relay::automatic ||
        (nodes_->compressor && nodes_->compressor->quantizer().packing(periods))) {
        take("mean_bits", bits_spent_ / options_.relays);
    }
    if (receives && options_.iterations > 1) {
        take("passes", static_cast<double>(passes_) / format_.users);
    }
    constexpr std::array names{"user1_fer", "user2_fer", "user3_fer", "user4_fer"};
    for (std::size_t n = 0; format_.users > 1 && n < format_.codewords(); ++n) {
        take(names.at(n), n == user && errors > 0 ? format_.users : 0);
    }
}

std::vector<std::string> Trial::measure_names() const
{
    std::vector<std::string> names;
    for_each_measure(0, 0, [&](const char* name, double /*value*/) { names.emplace_back(name); });
    return names;
}

void Trial::transmit(std::uint64_t seed, std::uint64_t frame)
{
    dsp::Random(seed, frame, dsp::Purpose::payload).bits(sent_);
    for (std::size_t user = 0; user < format_.codewords(); ++user) {
        const auto bits = std::span(sent_).subspan(user * frame_bits(), frame_bits());
        if (options_.iterations > 1) {
            payload_.resize(format_.payload_bytes());
            dsp::pack_bits(bits.first(8 * payload_.size()), payload_);
            air::seal_frame(payload_, {user, 0}, bits);
        }
        nodes_->encoder.of(format_).encode(bits, coded_);
        dsp::map_symbols(options_.modulation, coded_, mapped_);
        air::put_codeword(format_, user, mapped_, symbols_);
    }
    const auto sent = air::antenna_symbols(format_, symbols_, nodes_->coded);
    streams_.resize(sent.size());
    for (std::size_t a = 0, count = format_.sending_antennas(); a < count; ++a) {
        for (std::size_t t = 0; t < periods; ++t) {
            streams_[a * periods + t] = sent[t * count + a];
        }
    }
}

/// From channels of their own, so that no frame depends on another. A relay could learn as much in
/// a few seconds. The aim is two standard errors below the budget. On a bench that stands still,
/// there is only the one channel to learn from.
float Trial::threshold_at(std::uint64_t seed)
{
    const Scene& scene = options_.scene;
    const bool still = scene.fading == dsp::Fading::fixed && scene.propagation.doppler_hz == 0;
    seed = still ? seed : ~0ULL;
    const auto [known, fresh] = thresholds_.try_emplace({noise_variance_, seed});
    if (fresh) {
        const bool tiled = scene.has_subcarriers() || scene.propagation.doppler_hz > 0;
        std::vector<Bounds> blocks(still ? 1 : tiled ? 1000 : 6000);
        std::vector<dsp::Tile> relay;
        std::vector<dsp::Tile> destination;
        for (std::size_t n = 0; n < blocks.size(); ++n) {
            const std::uint64_t frame = scene.fading == dsp::Fading::fixed ? n << 12 : n;
            draw(seed, frame, 1, noise_variance_, relay);
            draw(seed, frame, 0, noise_variance_, destination);
            nodes_->modulo->load(relay, destination);
            blocks[n] = nodes_->modulo->bounds();
        }
        known->second = threshold_for(blocks, options_.conference_bits - 0.05);
    }
    return known->second;
}

/// Replaces what a relay heard by what the destination gets, and returns whether that is anything.
/// Adding the compression noise to that antenna's variance is the scaling of eq. 4 and 5.
bool Trial::relay(dsp::Random random, std::size_t branch, std::span<Complex> samples)
{
    air::Branch& heard = nodes_->branches.at(branch);
    if (auto& compressor = nodes_->compressor) {
        const dsp::TiledModel model{options_.modulation, options_.tx_antennas, heard.tiles};
        const float mean = compressor->compress(model, samples, indices_);
        compressor->quantizer().decode(model, indices_, samples, true);
        const auto packing = compressor->quantizer().packing(periods);
        bits_spent_ += packing ? static_cast<double>(packing->bits()) / periods : 0;
        compressor->quantizer().share_noise(model, mean, nodes_->variances);
        for (std::size_t n = 0; n < heard.tiles.size(); ++n) {
            heard.tiles[n].noise_variance += nodes_->variances[n];
        }
    } else if (options_.relay == Relay::shannon) {
        for (dsp::Tile& tile : heard.tiles) {
            const float variance = dsp::compression_noise_bound(
                {{}, tile.channel, tile.noise_variance}, options_.relay_bits);
            random.add_gaussian(samples.first(tile.symbols), variance);
            samples = samples.subspan(tile.symbols);
            tile.noise_variance += variance;
        }
    } else if (auto& modulo = nodes_->modulo) {
        modulo->load(heard.tiles, nodes_->branches[0].tiles);
        const int bits =
            threshold_ > 0 ? dsp::cheapest_bits(modulo->bounds(), threshold_) : options_.relay_bits;
        if (bits == 0) {
            return false;
        }
        modulo->choose_periods(bits, heard.periods);
        modulo->encode(bits, heard.periods, samples, indices_);
        dsp::ModuloCells{bits}.decode(indices_, samples);
        heard.modulo_bits = bits;
        bits_spent_ += bits;
    }
    return true;
}

} // namespace gr::coop::virtual_mimo
