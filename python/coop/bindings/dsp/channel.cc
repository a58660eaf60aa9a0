// SPDX-License-Identifier: GPL-3.0-or-later
// Fading, noise and the impairments of radios.

#include "bindings/bindings.h"
#include "bindings/plugins.h"

#include <gnuradio/coop/dsp/channel/impairments.h>
#include <gnuradio/coop/dsp/channel/model.h>
#include <gnuradio/coop/schemes/scene.h>

namespace gr::coop::bindings::channel_part {

using namespace dsp;

namespace {

void register_measured(const std::string& name, std::vector<double> delays,
                       const Array<Complex>& gains, double band_hz)
{
    require(gains.ndim() == 4, "gains must be by snapshot, receiver, antenna and ray");
    const auto values = flat(gains);
    measured_channels().add(name, std::make_shared<const MeasuredChannel>(
                                      MeasuredChannel{std::move(delays),
                                                      static_cast<std::size_t>(gains.shape(1)),
                                                      static_cast<std::size_t>(gains.shape(2)),
                                                      {values.begin(), values.end()},
                                                      band_hz}));
}

/// What one receiver gets of `sent` without noise, its gains by symbol and antenna, the power that
/// is to be added as noise, and the power that a receiver counts as noise.
py::tuple pass_frame(SymbolChannel& channel, const Array<Complex>& sent, std::uint64_t seed,
                     std::uint64_t frame, std::uint32_t receiver)
{
    const auto antennas = static_cast<std::size_t>(sent.shape(0));
    const auto symbols = static_cast<std::size_t>(sent.shape(1));
    channel.draw(seed, frame, receiver, antennas, 1 / std::sqrt(static_cast<float>(antennas)));
    const auto received = filled<Complex>(symbols, [&](auto out) {
        std::ranges::fill(out, Complex{});
        for (std::size_t antenna = 0; antenna < antennas; ++antenna) {
            channel.pass(antenna, flat(sent).subspan(antenna * symbols, symbols), out);
        }
    });
    std::vector<Tile> tiles;
    channel.tiles(0, tiles);
    std::vector<Complex> gains;
    for (const Tile& tile : tiles) {
        for (std::size_t n = 0; n < tile.symbols; ++n) {
            gains.insert(gains.end(), tile.channel.begin(),
                         std::next(tile.channel.begin(), sent.shape(0)));
        }
    }
    return py::make_tuple(received, copied<Complex>(gains), channel.interference(),
                          tiles.front().noise_variance);
}

} // namespace

void bind(py::module_& module)
{
    module.def("_register_measured", register_measured, "name"_a, "delays"_a, "gains"_a,
               "band_hz"_a);
    module.def("_require_covered", [](const std::string& name, double band_hz,
                                      std::size_t receivers, std::size_t antennas) {
        if (measured_channels().has(name)) {
            measured_channels().at(name)->require_covers(band_hz, receivers, antennas);
        }
    });
    py::class_<Scene>(module, "Scene",
                      "The channel and the waveform in which a Monte Carlo trial runs.")
        .def(py::init([](const py::object& profile, double delay_spread_ns, double doppler_hz,
                         double sample_rate, Fading fading, int fft_size, int cyclic_prefix,
                         const std::vector<std::vector<double>>& gains_db) {
                 return Scene{
                     propagation_of(profile, delay_spread_ns, doppler_hz),
                     sample_rate,
                     fading,
                     air::Format{.fft_size = fft_size, .cyclic_prefix = cyclic_prefix}.with(
                         air::Structure::mimo),
                     {gains_db}};
             }),
             "profile"_a = "flat", "delay_spread_ns"_a = 100.0, "doppler_hz"_a = 0.0,
             "sample_rate"_a = 2e6, "fading"_a = Fading::burst, "fft_size"_a = 0,
             "cyclic_prefix"_a = 0, "gains_db"_a = py::list(),
             "`profile` names the multipath, and `delay_spread_ns` is the root mean square delay "
             "spread of the `tdl` profiles. `doppler_hz` is the largest Doppler shift, and "
             "`sample_rate` is in samples a second. `fading` is `burst` for a new channel in each "
             "frame, or `static` for one throughout. `fft_size` and `cyclic_prefix` are in samples "
             "for OFDM, and 0 for a single carrier. `gains_db` may have each path's mean gain, by "
             "receiver and sender.");
    py::class_<SymbolChannel>(module, "_SymbolChannel")
        .def(py::init<const Scene&, std::size_t>())
        .def("pass_frame", pass_frame);
    module.def(
        "tap_powers", tap_powers, "profile"_a, "sample_rate"_a,
        "Returns the mean power of the multipath `profile` at each delay in whole samples.\n\n"
        "`sample_rate` is in samples a second. The powers add up to 1.");
    module.def(
        "gaussian_noise",
        [](std::size_t count, float variance, std::uint64_t seed, std::uint64_t frame) {
            return filled<Complex>(count, [&](auto out) {
                Random(seed, frame, Purpose::user).gaussian(out, variance);
            });
        },
        "count"_a, "variance"_a = 1.0, "seed"_a = 0, "frame"_a = 0,
        "Returns `count` samples of circular complex Gaussian noise with the mean power "
        "`variance`.\n\n"
        "The same `seed` and `frame` always give the same samples.");
    module.def(
        "rayleigh_gains",
        [](std::uint64_t seed, std::uint64_t block, std::size_t receiver, std::size_t antennas) {
            return filled<Complex>(
                antennas, [&](auto gains) { rayleigh_gains(seed, block, receiver, gains); });
        },
        "seed"_a, "block"_a, "receiver"_a = 0, "antennas"_a = 2,
        "Returns the complex Rayleigh gains from each of so many `antennas` to receiver number "
        "`receiver`.\n\n"
        "They have unit mean power, and are those that `seed` gives to frame number `block` of a "
        "simulation, or to that burst of a loopback.");

    py::class_<Impairments>(module, "Impairments",
                            "The flaws that real radios add to fading and noise.")
        .def(py::init<>(), "Makes the impairments of perfect radios.")
        .def(py::init<const Impairments&>(), "other"_a, "Makes a copy of `other`.")
        .def_static("typical", Impairments::typical,
                    "Returns the impairments of USRPs with their own oscillators, at 2.4 GHz and a "
                    "million symbols a second.")
        .def_readwrite("oscillator_ppm", &Impairments::oscillator_ppm,
                       "The largest error of a node's oscillator, in parts per million. Each "
                       "node's is drawn uniformly, and affects its carrier and its sample clock.")
        .def_readwrite("carrier_per_symbol_rate", &Impairments::carrier_per_symbol_rate,
                       "The carrier frequency over the symbol rate, which turns an oscillator's "
                       "error into a carrier offset.")
        .def_readwrite("start_delay_symbols", &Impairments::start_delay_symbols,
                       "The most symbol periods by which a receiver starts before the source.")
        .def_readwrite("level_range_db", &Impairments::level_range_db,
                       "The most dB by which a receiver's level lies below the highest, which is "
                       "15 dB under full scale.")
        .def_readwrite(
            "dc_offset_db", &Impairments::dc_offset_db,
            "The power of a receiver's constant offset, in dB relative to the mean signal.")
        .def_readwrite("iq_image_db", &Impairments::iq_image_db,
                       "The power of the mirror image that I/Q imbalance causes, in dB relative to "
                       "the signal.")
        .def_readwrite("phase_noise_degrees", &Impairments::phase_noise_degrees,
                       "The root mean square phase noise of each path over a default burst of "
                       "1,843 symbols, in degrees.")
        .def_readwrite("evm_db", &Impairments::evm_db,
                       "The error vector magnitude of each sending antenna, in dB relative to its "
                       "signal. With -200 there is none.")
        .def_readwrite("converter_bits", &Impairments::converter_bits,
                       "The bits of the analogue-to-digital converter, which clips at full scale. "
                       "With 0 there is no converter.");
}

} // namespace gr::coop::bindings::channel_part
