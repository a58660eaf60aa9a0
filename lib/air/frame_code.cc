// SPDX-License-Identifier: GPL-3.0-or-later
#include "air/frame_code.h"

#include <gnuradio/coop/air/frame.h>

namespace gr::coop::air {

dsp::Registry<const FrameCode*>& FrameCode::all()
{
    static auto* const registry = new dsp::Registry<const FrameCode*>("code");
    return *registry;
}

std::size_t FrameCode::fewest_frame_symbols(const Format& format) const
{
    // A byte and its check, with room for six bits of tail.
    const std::size_t each = format.streams() / format.users *
                             dsp::bits_per_symbol(format.modulation) * twelfths(format.code_rate);
    return checked ? (12 * (8 + check_bits() + 6) + each - 1) / each : 1;
}

std::unique_ptr<FrameCoder> FrameCode::make_coder(const Format& /*format*/) const
{
    throw std::invalid_argument("this block cannot take frames in the " + name + " code");
}

bool FrameCode::holds(const Format& format, std::span<const Bit> bits, std::size_t index) const
{
    thread_local FrameOpener opener;
    return !opener.open(bits, {index, format.network}).empty();
}

void FrameCode::require_rate(const Format& format, CodeRate rate) const
{
    if (format.code_rate != rate) {
        throw std::invalid_argument("the " + name + " code has only the rate " +
                                    std::string(dsp::name_of(rate)));
    }
}

FrameCoder& AnyCoder::of(const Format& format)
{
    if (!coder_ || format != format_) {
        coder_ = format.code->make_coder(format);
        format_ = format;
    }
    return *coder_;
}

} // namespace gr::coop::air
