// SPDX-License-Identifier: GPL-3.0-or-later
// Puts classes that are written in Python into the registries. Each is called through an adapter
// from gnuradio.coop.plugins, which checks what it returns.

#include "bindings/plugins.h"

#include "air/foreign/waveform.h"
#include "air/frame_code.h"
#include "air/waveform.h"
#include "bindings/held.h"

#include <gnuradio/coop/dsp/detect/detector.h>
#include <gnuradio/coop/dsp/quantize/quantizer.h>

#include <utility>

namespace gr::coop::bindings {
namespace {

template <class T>
void take(const py::object& result, std::span<T> out)
{
    const auto array = result.cast<Array<T>>();
    dsp::require_size("a plug-in's result", array.size(), out.size());
    std::ranges::copy(flat(array), out.begin());
}

class PythonQuantizer : public dsp::Quantizer
{
public:
    PythonQuantizer(const Held& make, int bits)
    {
        in_python([&] {
            adapter_ = hold((*make)(bits));
            own_bits_ = adapter_->attr("own_bits").cast<int>();
            blocks_ = adapter_->attr("blocks").cast<decltype(blocks_)>();
        });
    }

    int own_bits() const override { return own_bits_; }

    std::optional<dsp::Packing> packing(std::size_t samples) const override
    {
        if (!blocks_) {
            return std::nullopt;
        }
        const auto [block, indices, bits, side_bits] = *blocks_;
        const std::size_t count = (samples + block - 1) / block;
        return dsp::Packing{count * indices, bits, side_bits > 0 ? count : 0, side_bits};
    }

    void design(const dsp::SignalModel& model) override
    {
        check(model);
        model_ = model;
        designed_ = false;
        decoded_indices_.clear();
    }

    void encode(std::span<const dsp::Complex> samples, std::span<dsp::Index> indices) const override
    {
        in_python([&] { take(designed().attr("encode")(copied(samples)), indices); });
    }

    /// A trial decodes the indices whose distortion it has just measured.
    void decode(std::span<const dsp::Index> indices, std::span<dsp::Complex> samples) const override
    {
        dsp::require_size("the indices", indices.size(), encoded_size(samples.size()));
        std::ranges::copy(decoded(indices, samples.size()), samples.begin());
    }

    float distortion(std::span<const dsp::Complex> samples,
                     std::span<const dsp::Index> indices) const override
    {
        double total = 0;
        for (auto sample = samples.begin();
             const dsp::Complex codeword : decoded(indices, samples.size())) {
            total += std::norm(*sample++ - codeword);
        }
        return static_cast<float>(total / std::max(static_cast<double>(samples.size()), 1.0));
    }

private:
    /// The design waits for the next call, which takes the interpreter's lock anyway.
    const py::object& designed() const
    {
        if (!std::exchange(designed_, true)) {
            adapter_->attr("design")(
                model_.modulation,
                copied<dsp::Complex>(std::span(model_.channel).first(model_.antennas)),
                model_.noise_variance);
        }
        return *adapter_;
    }

    std::span<const dsp::Complex> decoded(std::span<const dsp::Index> indices,
                                          std::size_t samples) const
    {
        if (indices.empty() || decoded_.size() != samples ||
            !std::ranges::equal(indices, decoded_indices_)) {
            decoded_indices_.clear();
            decoded_.resize(samples);
            in_python([&] {
                take<dsp::Complex>(designed().attr("decode")(copied(indices), samples), decoded_);
            });
            decoded_indices_.assign(indices.begin(), indices.end());
        }
        return decoded_;
    }

    Held adapter_;
    int own_bits_ = 0;
    /// A block's samples and indices, and the bits of an index and of the side information.
    std::optional<std::array<unsigned, 4>> blocks_;
    dsp::SignalModel model_;
    mutable bool designed_ = true;
    mutable std::vector<dsp::Index> decoded_indices_;
    mutable std::vector<dsp::Complex> decoded_;
};

class PythonDetector : public dsp::Detector
{
public:
    explicit PythonDetector(const Held& make)
    {
        in_python([&] {
            adapter_ = hold((*make)());
            takes_priors_ = adapter_->attr("takes_priors").cast<bool>();
        });
    }

    bool takes_priors() const override { return takes_priors_; }

    void load(dsp::Modulation modulation, int streams,
              std::span<const dsp::Observation> antennas) override
    {
        modulation_ = modulation;
        streams_ = streams;
        antennas_.assign(antennas.begin(), antennas.end());
    }

    void detect(std::size_t first, std::span<const float> priors, std::span<float> llrs) override
    {
        const std::size_t periods = llrs.size() / (streams_ * dsp::bits_per_symbol(modulation_));
        in_python([&] {
            py::array_t<dsp::Complex> samples({antennas_.size(), periods});
            py::array_t<dsp::Complex> channel({antennas_.size(), streams_});
            py::array_t<float> noise(static_cast<py::ssize_t>(antennas_.size()));
            for (std::size_t r = 0; r < antennas_.size(); ++r) {
                const dsp::Observation& antenna = antennas_[r];
                dsp::require(antenna.modulo_bits == 0,
                             "a plug-in cannot use a modulo relay's cells: use the ml detector");
                std::copy_n(&antenna.samples[first], periods, samples.mutable_data() + r * periods);
                std::copy_n(antenna.channel.begin(), streams_,
                            channel.mutable_data() + r * streams_);
                noise.mutable_data()[r] = antenna.noise_variance;
            }
            take(adapter_->attr("detect")(modulation_, samples, channel, noise,
                                          priors.empty() ? py::object(py::none()) : copied(priors),
                                          llrs.size()),
                 llrs);
        });
    }

private:
    Held adapter_;
    bool takes_priors_ = false;
    dsp::Modulation modulation_{};
    std::size_t streams_ = 1;
    std::vector<dsp::Observation> antennas_;
};

template <class T>
std::vector<T> values_of(const py::handle& burst, const char* name)
{
    const auto array = burst.attr(name).cast<Array<T>>();
    return {array.data(), array.data() + array.size()};
}

/// `burst` is a coop.Burst whose arrays the adapter has given their full shapes.
air::foreign::FoundBurst found_burst(const py::handle& burst, const std::string& waveform)
{
    air::foreign::FoundBurst found{
        .start = burst.attr("time").cast<double>(),
        .number = burst.attr("number").cast<std::optional<std::uint32_t>>(),
        .symbols = values_of<dsp::Complex>(burst, "symbols"),
        .channel = values_of<dsp::Complex>(burst, "channel"),
        .noise_variance = values_of<float>(burst, "noise_variance"),
        .pilots = {py::len(burst.attr("pilots")), values_of<dsp::Complex>(burst, "pilots"),
                   values_of<dsp::Complex>(burst, "pilot_gains")}};
    const auto shape = burst.attr("channel").attr("shape").cast<std::array<int, 3>>();
    air::Format& format = found.format;
    format.modulation = dsp::parse<dsp::Modulation>(burst.attr("modulation").cast<std::string>());
    format.frames = burst.attr("frames").cast<int>();
    format.frame_symbols = static_cast<int>(found.symbols.size()) / format.frames;
    format.antennas = shape[2];
    format.code = burst.attr("code").cast<std::string>();
    format.waveform = waveform;
    format.detail = shape[1];
    format.check();
    format.code->make_coder(format);
    return found;
}

air::foreign::Finder python_finder(const Held& make, const std::string& waveform)
{
    return [waveform, adapter = in_python([&] { return hold((*make)()); })](auto samples) {
        return in_python([&] {
            std::vector<air::foreign::FoundBurst> found;
            for (const py::handle burst : adapter->attr("bursts")(copied<dsp::Complex>(samples))) {
                try {
                    found.push_back(found_burst(burst, waveform));
                } catch (const std::invalid_argument& error) {
                    adapter->attr("refuse")(burst, error.what());
                }
            }
            return found;
        });
    };
}

Held name_resolver;

} // namespace

std::string registered_name(const char* kind, const py::object& given)
{
    const bool resolves = name_resolver && !name_resolver->is_none();
    return (resolves ? (*name_resolver)(kind, given) : given).cast<std::string>();
}

dsp::Propagation propagation_of(const py::object& profile, double delay_spread_ns,
                                double doppler_hz)
{
    dsp::Propagation propagation{.delay_spread = 1e-9 * delay_spread_ns, .doppler_hz = doppler_hz};
    propagation.set_profile(registered_name("profile", profile));
    return propagation;
}

void bind_plugins(py::module_& module)
{
    py::register_local_exception<dsp::PluginError>(module, "PluginError", PyExc_ValueError);
    module.def(
        "_set_name_resolver",
        [](py::function resolve) { name_resolver = hold(std::move(resolve)); }, "resolve"_a);
    module.def(
        "_register_quantizer",
        [](const std::string& name, py::function make) {
            dsp::quantizers().add(name, [held = hold(std::move(make))](const auto& options) {
                return std::make_unique<PythonQuantizer>(held, options.bits);
            });
        },
        "name"_a, "make"_a);
    module.def(
        "_register_waveform",
        [](const std::string& name, std::size_t longest_burst, py::function make) {
            air::foreign::add_waveform(name, longest_burst, [name, held = hold(std::move(make))] {
                return python_finder(held, name);
            });
        },
        "name"_a, "longest_burst"_a, "make"_a);
    module.def("_waveforms", [] { return air::Waveform::all().names(); });
    module.def(
        "_register_detector",
        [](const std::string& name, py::function make) {
            dsp::detectors().add(name, [held = hold(std::move(make))](const auto& /*options*/) {
                return std::make_unique<PythonDetector>(held);
            });
        },
        "name"_a, "make"_a);
}

} // namespace gr::coop::bindings
