// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/alamouti_encoder.h>
#include <gnuradio/coop/dsp/stbc/design.h>

#include "blocks/base/buffered_block.h"

namespace gr::coop {
namespace {

class AlamoutiEncoder : public alamouti_encoder, public BufferedBlock
{
public:
    explicit AlamoutiEncoder(int column)
        : gr::block("alamouti_encoder", complex_ports(1), complex_ports(column < 0 ? 2 : 1)),
          first_column_(std::max(column, 0))
    {
        dsp::require_range("column", column, -1, 1);
    }

private:
    Step step(std::span<Input> inputs) override
    {
        Input& input = inputs[0];
        const pmt::pmt_t burst = input.size() > 0 ? input.tag(burst_key()) : nullptr;
        if (burst) {
            give_single();
        }
        // The mark of an absent burst goes by itself.
        const bool absent = burst && is_absent(burst);
        const std::size_t count = input.items_before_tag(burst_key(), absent ? 1 : 16384);
        // One item out for each item in, so the tags keep their items.
        for (const gr::tag_t& tag : input.tags(count)) {
            for (std::size_t port = 0; port < connected_outputs(); ++port) {
                pass_on(port, tag, symbols_.size() + tag.offset - input.offset());
            }
        }
        const auto taken = input.take<dsp::Complex>(count);
        symbols_.insert(symbols_.end(), taken.begin(), taken.end());
        if (!absent && input.ended() && symbols_.size() % 2 == 1) {
            symbols_.emplace_back();
        }
        const auto pairs = std::span(symbols_).first(symbols_.size() / 2 * 2);
        for (std::size_t port = 0; port < connected_outputs(); ++port) {
            design_.encode(pairs, first_column_ + port, reserve<dsp::Complex>(port, pairs.size()));
        }
        symbols_.erase(symbols_.begin(), symbols_.begin() + std::ssize(pairs));
        if (absent) {
            give_single();
        }
        return input.ended() ? Step::done : input.size() == 0 ? Step::starved : Step::again;
    }

    static bool is_absent(const pmt::pmt_t& tag)
    {
        return is_packed(tag) ? burst_tag_from(tag).info.absent
                              : pmt::is_dict(tag) && pmt::dict_has_key(tag, pmt::intern("absent"));
    }

    /// Pairs begin anew with each burst. The mark of an absent burst is one item, with no partner.
    void give_single()
    {
        for (std::size_t port = 0; port < connected_outputs() && !symbols_.empty(); ++port) {
            reserve<dsp::Complex>(port, 1)[0] = first_column_ + port == 0 ? symbols_[0] : 0;
        }
        symbols_.clear();
    }

    const dsp::OrthogonalDesign design_ = dsp::OrthogonalDesign::complex(2);
    std::size_t first_column_;
    std::vector<dsp::Complex> symbols_;
};

} // namespace

alamouti_encoder::sptr alamouti_encoder::make(int column)
{
    return gnuradio::make_block_sptr<AlamoutiEncoder>(column);
}

} // namespace gr::coop
