// SPDX-License-Identifier: GPL-3.0-or-later
// Space-time block codes, several carrier offsets, and the Alamouti scheme.

#include "trial_class.h"

#include <gnuradio/coop/dsp/modem/demapper.h>
#include <gnuradio/coop/schemes/alamouti/trial.h>

#include <numeric>

namespace gr::coop::bindings {
namespace {

using namespace dsp;

std::vector<Path> paths_of(const Array<Complex>& gains, const Array<double>& offsets)
{
    require_size("offsets", vector(offsets, "offsets").size(), vector(gains, "gains").size());
    std::vector<Path> paths(gains.size());
    for (std::size_t s = 0; s < paths.size(); ++s) {
        paths[s] = {flat(gains)[s], flat(offsets)[s]};
    }
    return paths;
}

using Times = std::optional<std::vector<std::uint32_t>>;

std::vector<std::uint32_t> or_counted(Times times, std::size_t count)
{
    if (!times) {
        times.emplace(count);
        std::iota(times->begin(), times->end(), 0);
    }
    return *times;
}

py::tuple fit_offsets(const Array<Complex>& received, const Array<Complex>& sent,
                      const Times& given, double reach)
{
    require(sent.ndim() == 2 && sent.shape(1) == received.size(),
            "sent must have the shape (senders, symbols)");
    require_range("senders", static_cast<double>(sent.shape(0)), 1, max_senders);
    const auto times = or_counted(given, received.size());
    KnownSymbols known{vector(received, "received"), times};
    std::vector<Path> paths(sent.shape(0));
    for (std::size_t s = 0; s < paths.size(); ++s) {
        known.sent[s] = flat(sent).subspan(s * received.size(), received.size());
    }
    OffsetFitter fitter;
    for (int sweep = 0; sweep < 3; ++sweep) {
        fitter.search(known, reach, true, paths);
    }
    const float noise_variance = fitter.refine(known, 4, paths);
    return py::make_tuple(
        filled<Complex>(paths.size(),
                        [&](auto out) { std::ranges::transform(paths, out.begin(), &Path::gain); }),
        filled<double>(
            paths.size(),
            [&](auto out) { std::ranges::transform(paths, out.begin(), &Path::offset); }),
        noise_variance);
}

void bind_designs(py::module_& module)
{
    module.def(
        "demap",
        [](Modulation modulation, const Array<Complex>& symbols, const Array<float>& variance) {
            return filled<float>(symbols.size() * bits_per_symbol(modulation), [&](auto llrs) {
                demap(modulation, vector(symbols, "symbols"), flat(variance), llrs);
            });
        },
        "modulation"_a, "symbols"_a, "noise_variance"_a,
        "Max-log LLRs; one variance, or one for each symbol.");
    module.def(
        "expected_symbols",
        [](Modulation modulation, const Array<float>& llrs) {
            float variance = 0;
            auto means = filled<Complex>(llrs.size() / bits_per_symbol(modulation), [&](auto out) {
                variance = expected_symbols(modulation, vector(llrs, "llrs"), out);
            });
            return std::pair(means, variance);
        },
        "modulation"_a, "llrs"_a, "Each symbol's mean, and the mean of their variances.");

    py::class_<OrthogonalDesign>(module, "OrthogonalDesign", "A space-time block code.")
        .def_static("real", OrthogonalDesign::real, "senders"_a,
                    "Rate 1, for 1 to 8 senders of real symbols.")
        .def_static("complex", OrthogonalDesign::complex, "senders"_a,
                    "Alamouti's for 2 senders, and rate 3/4 for 3 and 4.")
        .def_static("simulcast", OrthogonalDesign::simulcast, "senders"_a)
        .def_property_readonly("senders", &OrthogonalDesign::senders)
        .def_property_readonly("periods", &OrthogonalDesign::periods)
        .def_property_readonly("symbols", &OrthogonalDesign::symbols)
        .def(
            "encode",
            [](const OrthogonalDesign& self, const Array<Complex>& symbols) {
                const std::size_t periods = self.periods_for(symbols.size());
                return filled<Complex>(self.senders() * periods,
                                       [&](auto out) {
                                           for (std::size_t s = 0; s < self.senders(); ++s) {
                                               self.encode(vector(symbols, "symbols"), s,
                                                           out.subspan(s * periods, periods));
                                           }
                                       })
                    .reshape({self.senders(), periods});
            },
            "symbols"_a, "A row for each sender.")
        .def(
            "detect",
            [](const OrthogonalDesign& self, Modulation modulation, const Array<Complex>& received,
               const Array<Complex>& gains, const Array<double>& offsets, float noise_variance,
               StbcDetection detector, const Times& times) {
                return filled<float>(
                    received.size() / self.periods() * self.symbols() * bits_per_symbol(modulation),
                    [&](auto llrs) {
                        StbcDetector(self, modulation, detector)
                            .detect(vector(received, "received"),
                                    or_counted(times, received.size()), paths_of(gains, offsets),
                                    noise_variance, llrs);
                    });
            },
            "modulation"_a, "received"_a, "gains"_a, "offsets"_a, "noise_variance"_a,
            "detector"_a = StbcDetection::mmse, "times"_a = py::none(),
            "LLRs, when each sender's gain turns by its offset, in cycles per symbol.");
    module.def(
        "fit_offsets", fit_offsets, "received"_a, "sent"_a, "times"_a = py::none(),
        "reach"_a = 0.05,
        "The ML gains, offsets and noise variance, from a row of known symbols for each sender.");
}

} // namespace

void bind_alamouti(py::module_& module, py::module_& dsp)
{
    using namespace alamouti;
    bind_designs(dsp);
    dsp.def(
        "offsets_from_training",
        [](const Array<Complex>& received) {
            return offsets_from_training(vector(received, "received"));
        },
        "received"_a, "Two senders' offsets, from the reception of Alamouti-coded ones.");
    dsp.def(
        "blind_offsets",
        [](const Array<Complex>& blocks, double reach) {
            require_multiple("blocks", blocks.size(), BlindEstimator::block_symbols);
            BlindEstimator blind;
            for (auto rest = flat(blocks); !rest.empty();
                 rest = rest.subspan(BlindEstimator::block_symbols)) {
                blind.add(rest.first(BlindEstimator::block_symbols));
            }
            return std::pair(blind.lines(reach), copied(blind.spectrum()));
        },
        "blocks"_a, "reach"_a = offset_reach,
        "From blocks of 128 QPSK symbols: two offsets, and the fourth power's spectrum.");
    dsp.def(
        "rician_gains",
        [](std::uint64_t seed, std::uint64_t frame, std::size_t count) {
            require_range("count", static_cast<double>(count), 0, 1 << 24);
            return filled<Complex>(
                count, [&](auto gains) { draw_gains(Gains::rician, seed, frame, 0, gains); });
        },
        "seed"_a, "frame"_a, "count"_a = 2,
        "Those of that frame of the Alamouti simulation: K = 0 dB.");
    dsp.def(
        "alamouti_error_probability",
        [](StbcDetection detector, std::array<Complex, 2> gains, std::array<double, 2> offsets,
           std::array<double, 2> assumed, double noise_variance, std::size_t symbols) {
            require_range("symbols", static_cast<double>(symbols), 2, 1e6);
            const std::array<Path, 2> actual{{{gains[0], offsets[0]}, {gains[1], offsets[1]}}};
            const std::array<Path, 2> taken{{{gains[0], assumed[0]}, {gains[1], assumed[1]}}};
            return bit_error_probability(detector, actual, taken, noise_variance, symbols);
        },
        "detector"_a, "gains"_a, "offsets"_a, "assumed_offsets"_a, "noise_variance"_a,
        "symbols"_a = 100,
        "The bit error probability of Gray QPSK, for the conventional or the zf detector.");

    using Pair = std::array<double, 2>;
    trial_class<Trial>(module, "AlamoutiTrial")
        .def(py::init([](Pair offsets, double spread, StbcDetection detector, Estimator estimator,
                         Pair errors, int training, int transmitters, Modulation modulation,
                         bool closed_loop, Gains gains) {
                 return Trial({offsets, spread, detector, estimator, errors, training, transmitters,
                               modulation, closed_loop, gains});
             }),
             "offsets"_a, "offset_spread"_a, "detector"_a, "estimator"_a, "offset_errors"_a,
             "training_symbols"_a, "transmitters"_a, "modulation"_a, "closed_loop"_a, "channel"_a);
}

} // namespace gr::coop::bindings
