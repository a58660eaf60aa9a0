// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/coop/air/format.h>

#include "air/frame_code.h"
#include "air/waveform.h"

#include <algorithm>
#include <bit>

namespace gr::coop::air {
namespace {

struct Preset {
    Role role;
    Named<FrameCode> code;
    CodeRate rate;
    Named<Waveform> waveform;
};

/// By Structure.
const std::array<Preset, 6>& presets()
{
    static const std::array<Preset, 6> all{{
        {Role::antennas, {}, CodeRate::half, {}},
        {Role::together, {}, CodeRate::half, {}},
        {Role::alone, "punctured-turbo", CodeRate::two_thirds, {}},
        {Role::again, "punctured-turbo", CodeRate::two_thirds, {}},
        {Role::alone, "transport", CodeRate::three_quarters, "cyclic-prefix"},
        {Role::again, "transport", CodeRate::three_quarters, "cyclic-prefix"},
    }};
    return all;
}

} // namespace

template <class Entry>
Named<Entry>::Named() : entry_(&Entry::usual())
{
}

template <class Entry>
Named<Entry>::Named(const std::string& name) : entry_(Entry::all().at(name))
{
}

template class Named<Waveform>;
template class Named<FrameCode>;

Format Format::with(Role other) const
{
    Format format = *this;
    format.role = other;
    return format;
}

Format Format::with(Structure structure) const
{
    static const Named<Waveform> with_sizes("ofdm");
    const Preset& preset = presets().at(static_cast<std::size_t>(structure));
    Format format = with(preset.role);
    format.code = preset.code;
    format.code_rate = preset.rate;
    format.waveform = fft_size == 0 ? preset.waveform : with_sizes;
    return format;
}

Structure Format::structure() const
{
    const auto likeness = [this](const Preset& preset) {
        return std::pair(preset.role == role, preset.code == code);
    };
    return static_cast<Structure>(std::ranges::max_element(presets(), {}, likeness) -
                                  presets().begin());
}

void Format::check() const
{
    dsp::require(dsp::is_enumerator<Role>(static_cast<std::size_t>(role)), "unknown role");
    dsp::require(dsp::is_enumerator<CodeRate>(static_cast<std::size_t>(code_rate)),
                 "unknown code rate");
    dsp::require(dsp::is_enumerator<dsp::Modulation>(static_cast<std::size_t>(modulation)),
                 "unknown modulation");
    dsp::require_range("frames_per_burst", frames, 1, max_frames);
    dsp::require_range("antennas", antennas, role == Role::antennas ? 1 : 2,
                       role == Role::antennas ? dsp::max_antennas : 2);
    dsp::require(users == 1 || (users == antennas && role == Role::antennas && !alamouti),
                 "each of several users sends one stream from one antenna");
    dsp::require(users == 1 || waveform->takes_users, "several users need the waveform ofdm");
    dsp::require_range("frame_symbols", frame_symbols,
                       static_cast<double>(code->fewest_frame_symbols(*this)),
                       waveform->most_frame_symbols);
    dsp::require_range("senders", senders, 1, role == Role::together ? dsp::max_senders : 1);
    dsp::require_range("relay", relay, 0, role == Role::together && senders == 1 ? max_relays : 0);
    dsp::require(!alamouti || sending_antennas() == 2,
                 "Alamouti's code is for a source with two antennas");
    dsp::require(alamouti || modulation != dsp::Modulation::qam256,
                 "256QAM is only for a source that sends Alamouti's code");
    if (role == Role::together || alamouti) {
        dsp::require_multiple("frame_symbols", frame_symbols,
                              std::max(std::bit_ceil(static_cast<unsigned>(senders)), 2U));
    }
    code->check(*this);
    dsp::require_range("frames_per_burst times frame_symbols", frames * frame_symbols, 1,
                       max_data_symbols);
    waveform->check(*this);
}

bool Format::valid() const
{
    try {
        check();
        return true;
    } catch (const std::invalid_argument&) {
        return false;
    }
}

std::size_t Format::data_symbols() const { return waveform->data_symbols(*this); }

std::size_t Format::coded_bits() const
{
    return frame_symbols * streams() / users * dsp::bits_per_symbol(modulation);
}

std::size_t Format::information_bits() const { return code->information_bits(*this); }

std::size_t Format::payload_bytes() const { return (information_bits() - code->check_bits()) / 8; }

std::size_t burst_symbols(const Format& format) { return format.waveform->burst_symbols(format); }

} // namespace gr::coop::air
