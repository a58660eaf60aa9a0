// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/settings.h"

#include "virtual_usrp/medium.h"

#include <unistd.h>

#include <algorithm>
#include <charconv>
#include <sstream>

namespace gr::coop::virtual_usrp {
namespace {

/// A USB frame of 8,176 bytes holds so many samples, and UHD has 16 frames in each direction.
constexpr double frame_samples = 2044;
constexpr double usual_frames = 16;

template <class T>
T parse_number(const std::string& name, const std::string& text, double low, double high)
{
    T value{};
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    dsp::require(error == std::errc{} && end == text.data() + text.size(),
                 name + " must be a number, not '" + text + "'");
    dsp::require_range(name, static_cast<double>(value), low, high);
    return value;
}

class Arguments
{
public:
    explicit Arguments(const uhd::device_addr_t& given) : given_(given) {}

    template <class T>
    T number(const std::string& name, T usual, double low, double high) const
    {
        return given_.has_key(name) ? parse_number<T>(name, given_[name], low, high) : usual;
    }

    std::optional<double> number(const std::string& name, double low, double high) const
    {
        return given_.has_key(name) ? std::optional(number(name, 0.0, low, high)) : std::nullopt;
    }

    std::string word(const std::string& name, const std::string& usual,
                     const std::vector<std::string>& choices) const
    {
        const std::string value = given_.get(name, usual);
        std::string listed;
        for (const std::string& choice : choices) {
            listed += (listed.empty() ? "" : " or ") + choice;
        }
        dsp::require(std::ranges::count(choices, value) > 0,
                     name + " must be " + listed + ", not '" + value + "'");
        return value;
    }

    bool is_on(const std::string& name, bool usual) const
    {
        return word(name, usual ? "on" : "off", {"on", "off"}) == "on";
    }

private:
    const uhd::device_addr_t& given_;
};

void read_flaws(const Arguments& given, bool typical, Settings& to)
{
    const auto place = static_cast<std::uint32_t>(to.radio + max_radios * to.board);
    const double limit = to.impairments.oscillator_ppm;
    const double drawn_ppm =
        dsp::Random(to.seed, 0, dsp::Purpose::oscillator, place).uniform(-limit, limit);
    to.ppm = given.number("ppm", drawn_ppm, -100, 100);

    // The boards of one device have the same filters, and so draw the same.
    dsp::Random random(to.seed, 1, dsp::Purpose::front_end, to.radio);
    const auto flaw = [&](const std::string& name, double usual, double none, double low,
                          double high) {
        return given.number(name, typical ? usual : none, low, high);
    };
    const auto [shortest, longest] = to.product->loop_delays;
    to.loop_delay = flaw("loop_delay", random.uniform(shortest, longest), 0, 0, 1000);
    const double leakage_db = flaw("leakage_db", random.uniform(0, 20), -200, -200, 80);
    to.leakage = leakage_db > -200 ? std::sqrt(dsp::from_db(leakage_db)) : 0;
    const double drift = random.uniform(-19, 19);
    to.drift_ppb = flaw("drift_ppb", drift + std::copysign(1, drift), 0, -1000, 1000);
    to.switch_on = 1e-6 * flaw("switch_on_us", 25, 0, 0, 1000);
    to.image_db = flaw("image_db", -35, -200, -200, 0);
    to.impairments.evm_db = given.number("evm_db", -200.0, -200, 0);
    to.compression_gain = flaw("compression_gain", to.product->compression_gain, 200, 0, 200);
    to.noise_knee_gain = flaw("noise_knee_gain", to.product->noise_knee_gain, 0, 0, 100);
    to.droop_db = given.number("droop_db", 0, 6);
    to.lo_leakage_db = given.number("lo_leakage_db", -200, 10);
    if (to.product->cheap) {
        to.droop_db = to.droop_db.value_or(0);
    }
    if (!typical) {
        to.droop_db = to.droop_db.value_or(0);
        to.lo_leakage_db = to.lo_leakage_db.value_or(-200);
    }
    to.any_tick = given.is_on("any_tick", typical);
    to.phase_jumps = given.is_on("phase_jumps", typical);
    to.antenna_switch = given.is_on("antenna_switch", typical);

    const auto buffer = [&](const std::string& name) -> std::optional<double> {
        const auto frames = given.number(name, 2, 10000);
        if (!frames && !(typical && to.product->on_usb)) {
            return std::nullopt;
        }
        return frame_samples * frames.value_or(usual_frames);
    };
    to.receive_buffer = buffer("num_recv_frames");
    to.send_buffer = buffer("num_send_frames");
}

void read_paths(const uhd::device_addr_t& arguments, Settings& to)
{
    const Arguments given(arguments);
    to.any_rate = given.is_on("any_rate", to.product->cheap.has_value());
    to.snr_db = given.number("snr_db", 30.0, -100, 200);
    to.samples_per_symbol = given.number("samples_per_symbol", 2.0, 0.5, 256);
    to.signal_power = given.number("signal_power", 0.125, 1e-6, 4);
    to.fading = dsp::parse<dsp::Fading>(arguments.get("fading", "burst"));
    to.propagation.set_profile(arguments.get("profile", "flat"));
    to.propagation.delay_spread = 1e-9 * given.number("delay_spread_ns", 100.0, 0, 1e5);
    to.propagation.doppler_hz = given.number("doppler_hz", 0.0, 0, 1e4);
    std::istringstream list(arguments.get("blocked", ""));
    for (std::string word; std::getline(list, word, '+');) {
        to.blocked.insert(parse_number<int>("blocked", word, 0, max_radios - 1));
    }
    for (int sender = 0; sender < max_radios; ++sender) {
        if (const auto gain_db = given.number("gain_db_" + std::to_string(sender), -200, 60)) {
            to.path_gains[sender] = dsp::from_db(*gain_db);
        }
    }
    to.level_db = given.number("level_db", -120, 40);
    to.overflow_every = given.number("overflow_every", 0.0, 0.01, 1e6);
    to.drop_every = given.number("drop_every", 0.0, 0.01, 1e6);
    to.interferer = dsp::parse<dsp::Interference>(arguments.get("interferer", "none"));
    to.interference = dsp::from_db(given.number("interferer_db", 0.0, -60, 60));
}

} // namespace

Settings::Settings(const uhd::device_addr_t& arguments, int board) : board(board)
{
    const Arguments given(arguments);
    air = arguments.get("air", std::to_string(getuid()));
    const auto allowed = [](unsigned char letter) {
        return std::isalnum(letter) != 0 || letter == '-' || letter == '_' || letter == '.';
    };
    dsp::require(air.size() <= 100 && std::ranges::all_of(air, allowed),
                 "air must be a name of at most 100 letters, digits and -_.");
    radio = given.number("radio", 0, 0, max_radios - 1);
    paced = given.word("pacing", "unpaced", {"unpaced", "paced"}) == "paced";
    wait_for = given.number("wait_for", -1, 0, max_radios - 1);
    seed = given.number("seed", std::uint64_t{0}, 0, 0x1p64);
    boards = given.number("boards", 1, 1, max_boards);
    product = &Product::named(arguments.get("product", boards > 1 ? "x310" : "b210"));
    dsp::require(boards == 1 || !product->on_usb,
                 "boards must be 1 for a b210, since UHD cannot join two of those");
    fail_after = given.number("fail_after", 0, 1e6);

    start_time = given.number("start_time", 0.0, 0, 4e9);
    has_reference = given.word("reference", "present", {"present", "absent"}) == "present";
    gpsdo = given.word("gpsdo", "absent", {"absent", "locked", "unlocked"});
    master_clock = given.number("master_clock_rate", 0, 1e9);
    if (master_clock) {
        product->check_master_clock(*master_clock);
    }

    const bool typical = given.word("impairments", "typical", {"typical", "none"}) == "typical";
    impairments = typical ? dsp::Impairments::typical() : dsp::Impairments{};
    if (const auto& cheap = product->cheap; cheap && typical) {
        impairments.oscillator_ppm = cheap->crystal_ppm;
        impairments.dc_offset_db = cheap->dc_offset_db;
        impairments.converter_bits = 8;
        impairments.level_range_db = 3; // Eight bits are of use only with a gain that suits them.
    }
    dsp::require(boards == 1 || !product->cheap, "boards must be 1 for a radio that is no USRP");
    read_flaws(given, typical, *this);
    read_paths(arguments, *this);
}

} // namespace gr::coop::virtual_usrp
