// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/schemes/alamouti/link_frame.h>

#include <numeric>

namespace gr::coop::alamouti {

LinkFrame::LinkFrame(dsp::Modulation modulation)
    : interleaver_(symbols * dsp::bits_per_symbol(modulation)),
      sent_(dsp::convolutional::information_size(interleaver_.size())), decided_(sent_.size()),
      coded_(interleaver_.size()), interleaved_(coded_.size()), llrs_(coded_.size())
{
}

const std::vector<dsp::Bit>& LinkFrame::draw(dsp::Random random)
{
    random.bits(sent_);
    dsp::convolutional::encode(sent_, coded_);
    interleaver_.interleave<dsp::Bit>(coded_, interleaved_);
    return interleaved_;
}

std::uint32_t LinkFrame::errors(std::span<const float> llrs)
{
    interleaver_.deinterleave<float>(llrs, llrs_);
    decoder_.decode(llrs_, decided_);
    return std::transform_reduce(sent_.begin(), sent_.end(), decided_.begin(), 0U, std::plus(),
                                 std::bit_xor());
}

} // namespace gr::coop::alamouti
