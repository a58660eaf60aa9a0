// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/dsp/sync/rotate.h>
#include <gnuradio/coop/radio_tuner.h>

#include "air/carrier_search.h"
#include "blocks/synchronization/synchronizer_block.h"
#include "dsp/sync/resampler.h"

#include <numeric>
#include <utility>

namespace gr::coop {
namespace {

void check_ppm(double ppm) { dsp::require_range("ppm", ppm, -200, 200); }
void check_carrier(double carrier) { dsp::require_range("carrier", carrier, 0, 1e11); }

class Tuner : public radio_tuner, public BufferedBlock
{
public:
    Tuner(double input_rate, double output_rate, double carrier, double ppm,
          const Listener* pattern)
        : gr::block("radio_tuner", complex_ports(1), complex_ports(1)),
          step_(input_rate / output_rate), output_rate_(output_rate), carrier_(carrier),
          listening_(pattern != nullptr ? pattern->listening() : nullptr), resampler_(step_)
    {
        start_from(ppm);
    }

    TunerStatus status() const override { return status_.get(); }

    void set_ppm(double ppm) override
    {
        check_ppm(ppm);
        wanted_.with([=](Change& change) { change.ppm = ppm; });
    }

    void set_carrier(double carrier) override
    {
        check_carrier(carrier);
        wanted_.with([=](Change& change) { change.carrier = carrier; });
    }

private:
    struct Change {
        std::optional<double> ppm;
        std::optional<double> carrier;
    };

    static constexpr double searched_ppm = 60;
    /// Samples are taken in pieces of a fixed size, so that the scheduler cannot change a result.
    static constexpr std::size_t piece = 1024;
    /// DC is the mean of about so many pieces.
    static constexpr float dc_memory = 64;

    Step step(std::span<Input> inputs) override
    {
        Input& input = inputs[0];
        const std::size_t count = std::min(input.size(), piece - in_.size());
        const auto is_loss = [this](const gr::tag_t& tag) {
            return tag.key == rate_key_ && tag.offset > 0;
        };
        if (const auto losses = count > 0 ? std::ranges::count_if(input.tags(count), is_loss) : 0) {
            status_.with([=](TunerStatus& status) { status.overflows += losses; });
        }
        const auto taken = input.take<dsp::Complex>(count);
        in_.insert(in_.end(), taken.begin(), taken.end());
        const bool ended = input.ended();
        if (in_.size() < piece && !ended) {
            return Step::starved;
        }
        apply_change();
        if (listening_) {
            clean();
        }
        in_.resize(in_.size() + (ended ? resampler_.delay() : 0));
        resampler_.push(in_, out_);
        in_.clear();
        dsp::rotate(out_, phase_, phase_step_, out_);
        phase_ += phase_step_ * static_cast<dsp::Angle>(out_.size());
        if (search_) {
            search(*search_, ended);
        } else {
            std::ranges::copy(out_, reserve<dsp::Complex>(0, out_.size()).begin());
        }
        return ended ? Step::done : Step::again;
    }

    void start_from(double ppm)
    {
        correct(ppm, 1e-6 * ppm * carrier_);
        status_.with([](TunerStatus& status) { status.locked = false; });
        if (listening_) {
            const double symbol_rate = output_rate_ / listening_().waveform->samples_per_symbol();
            search_.emplace(
                listening_,
                carrier_ > 0 ? std::min(searched_ppm * 1e-6 * carrier_ / symbol_rate, 0.25) : 0.15);
            // The new search counts from the next sample, so those still held come before its
            // first.
            given_ = -std::ssize(held_);
        }
    }

    void apply_change()
    {
        const Change change =
            wanted_.with([](Change& wanted) { return std::exchange(wanted, {}); });
        if (change.ppm || change.carrier) {
            carrier_ = change.carrier.value_or(carrier_);
            start_from(change.ppm.value_or(status_.get().ppm));
        }
    }

    /// A DC spike must go before the carrier is moved, since it would then be a tone in the band.
    void clean()
    {
        // The largest value of an 8-bit converter is 127/128.
        const auto clipped = std::ranges::count_if(in_, [](dsp::Complex sample) {
            return std::max(std::abs(sample.real()), std::abs(sample.imag())) > 0.99F;
        });
        status_.with([=](TunerStatus& status) { status.clipped += clipped; });
        const dsp::Complex mean = std::reduce(in_.begin(), in_.end()) / static_cast<float>(piece);
        if (in_.size() == piece && std::norm(mean) < 1e12F) {
            pieces_ = std::min(pieces_ + 1, dc_memory);
            dc_ += (mean - dc_) / pieces_;
        }
        std::ranges::for_each(in_, [this](dsp::Complex& sample) { sample -= dc_; });
    }

    /// Samples are held back for as long as the first burst may begin among them.
    void search(air::CarrierSearch& searching, bool ended)
    {
        held_.insert(held_.end(), out_.begin(), out_.end());
        const auto offset = searching.push(out_);
        const auto cleared =
            std::clamp<std::int64_t>(searching.cleared() - given_, 0, std::ssize(held_));
        const std::int64_t count = offset || ended ? std::ssize(held_) : cleared;
        if (offset) {
            const double shift = -*offset / searching.samples_per_symbol();
            const dsp::Angle more = dsp::to_angle(shift);
            dsp::rotate(held_, 0, more, held_);
            phase_ += more * static_cast<dsp::Angle>(held_.size());
            const TunerStatus before = status_.get();
            const double hertz = shift * output_rate_;
            correct(before.ppm + (carrier_ > 0 ? 1e6 * hertz / carrier_ : 0),
                    before.shift_hz + hertz);
            status_.with([](TunerStatus& status) { status.locked = true; });
            search_.reset();
        }
        if (count > 0) {
            std::copy_n(held_.begin(), count, reserve<dsp::Complex>(0, count).begin());
            held_.erase(held_.begin(), held_.begin() + count);
            given_ += count;
        }
    }

    void correct(double ppm, double shift_hz)
    {
        resampler_.set_step(step_ * (1 + 1e-6 * ppm));
        phase_step_ = dsp::to_angle(shift_hz / output_rate_);
        status_.with([=](TunerStatus& status) {
            status.ppm = ppm;
            status.shift_hz = shift_hz;
        });
    }

    const pmt::pmt_t rate_key_ = pmt::intern("rx_rate");
    double step_;
    double output_rate_;
    double carrier_;
    std::function<air::Listening()> listening_; ///< empty before a transmitter
    dsp::Resampler resampler_;
    std::optional<air::CarrierSearch> search_;
    dsp::Complex dc_;
    float pieces_ = 0;
    dsp::Angle phase_ = 0;
    dsp::Angle phase_step_ = 0;
    std::vector<dsp::Complex> in_;
    std::vector<dsp::Complex> out_;
    std::vector<dsp::Complex> held_;
    std::int64_t given_ = 0;
    Guarded<TunerStatus> status_;
    Guarded<Change> wanted_;
};

} // namespace

radio_tuner::sptr radio_tuner::make(double input_rate, double output_rate, double carrier,
                                    double ppm, const gr::basic_block_sptr& synchronizer)
{
    dsp::require_range("output_rate", output_rate, 1, 1e10);
    dsp::require_range("input_rate over output_rate", input_rate / output_rate, 1.0 / 32, 32);
    check_carrier(carrier);
    check_ppm(ppm);
    const auto* pattern = dynamic_cast<const Listener*>(synchronizer.get());
    dsp::require(pattern != nullptr || !synchronizer,
                 "synchronizer must be one of our synchronisers");
    return gnuradio::make_block_sptr<Tuner>(input_rate, output_rate, carrier, ppm, pattern);
}

} // namespace gr::coop
