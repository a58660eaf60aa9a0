// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/single_carrier/group_layout.h>
#include <gnuradio/coop/stbc_decoder.h>

#include "air/tiling.h"
#include "blocks/base/burst_block.h"

#include <utility>

namespace gr::coop {
namespace {

class StbcDecoder : public stbc_decoder, public BurstBlock
{
public:
    explicit StbcDecoder(dsp::StbcDetection detection)
        : gr::block("stbc_decoder", complex_ports(1), ports<float, dsp::Complex>(1)),
          detection_(detection)
    {
    }

private:
    void process(const Burst& burst) override
    {
        const air::Format& format = burst.info.header.format;
        if (!air::has_design(format)) {
            return; // another system's
        }
        if (std::exchange(format_, format) != format) {
            const bool too_many = detection_ == dsp::StbcDetection::ml && format.senders > 2;
            detector_.emplace(air::design_of(format), format.modulation,
                              too_many ? dsp::StbcDetection::mmse : detection_);
            order_ = format.waveform->frame_order(format);
        }
        const auto llrs = reserve<float>(0, format.frames * format.coded_bits());
        format.waveform->needs_one_carrier ? detect_subcarriers(burst, llrs)
                                           : detect_symbols(burst, llrs);
        const air::BurstInfo info{.time = burst.info.time, .header = burst.info.header};
        label(0, info);
        if (connected_outputs() > 1) {
            emit(1, format.waveform->needs_one_carrier ? burst.info : info, detector_->symbols());
        }
    }

    void detect_symbols(const Burst& burst, std::span<float> llrs)
    {
        layout_.set(burst.info.header);
        const auto times = layout_.data_times();
        const auto paths = std::span(burst.info.paths).first(format_.senders);
        air::pick(burst.items<dsp::Complex>(), times, data_);
        if (burst.info.tiles.empty()) {
            detector_->detect(data_, times, paths, burst.info.noise_variance, llrs);
        } else {
            detector_->detect(data_, times, paths, burst.info.tiles, llrs);
        }
    }

    /// The estimator has taken the carrier out, so the times do not matter.
    void detect_subcarriers(const Burst& burst, std::span<float> llrs)
    {
        constexpr std::array<dsp::Path, 2> still{};
        dsp::require(!burst.info.tiles.empty(),
                     "an OFDM burst needs a multi_offset_estimator first");
        llrs_.resize(llrs.size());
        detector_->detect(burst.items<dsp::Complex>(), order_,
                          std::span(still).first(format_.senders), burst.info.tiles, llrs_);
        const std::size_t bits = dsp::bits_per_symbol(format_.modulation);
        for (std::size_t n = 0; n < order_.size(); ++n) {
            std::copy_n(&llrs_[n * bits], bits, &llrs[order_[n] * bits]);
        }
    }

    dsp::StbcDetection detection_;
    air::Format format_{.frames = 0};
    std::vector<std::uint32_t> order_;
    std::vector<float> llrs_;
    air::GroupLayout layout_;
    std::optional<dsp::StbcDetector> detector_;
    std::vector<dsp::Complex> data_;
};

} // namespace

stbc_decoder::sptr stbc_decoder::make(dsp::StbcDetection detector)
{
    return gnuradio::make_block_sptr<StbcDecoder>(detector);
}

} // namespace gr::coop
