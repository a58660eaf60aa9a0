// SPDX-License-Identifier: GPL-3.0-or-later
#include "virtual_usrp/board_tree.h"

#include <uhd/exception.hpp>
#include <uhd/types/ranges.hpp>
#include <uhd/types/sensors.hpp>
#include <uhd/usrp/dboard_eeprom.hpp>
#include <uhd/usrp/mboard_eeprom.hpp>
#include <uhd/usrp/subdev_spec.hpp>

#include <algorithm>

namespace gr::coop::virtual_usrp {
namespace {

using Names = std::vector<std::string>;

/// A function that runs under the air's lock.
template <class Function>
struct Locked {
    auto operator()(const auto&... values) const
    {
        const std::scoped_lock lock(*medium);
        return function(values...);
    }

    Medium* medium;
    Function function;
};

/// Nothing that it puts into the tree refers back to it.
class BoardTree
{
public:
    BoardTree(Radio& radio, uhd::property_tree::sptr board)
        : radio_(radio), product_(*radio.settings.product), board_(std::move(board))
    {
    }

    void add_clocks()
    {
        Radio* const radio = &radio_;
        Names clocks{"internal", "external"};
        Names times{"none", "internal", "external"};
        if (const std::string& gpsdo = radio->settings.gpsdo; gpsdo != "absent") {
            clocks.emplace_back("gpsdo");
            times.emplace_back("gpsdo");
            add_sensor("", "gps_locked", [locked = gpsdo == "locked"] { return locked; });
        }
        add_choice("time_source", times)
            .add_coerced_subscriber(
                locked([radio](const std::string& source) { radio->set_time_source(source); }));
        add_choice("clock_source", clocks)
            .add_coerced_subscriber(
                locked([radio](const std::string& source) { radio->set_clock_source(source); }));
        add_sensor("", "ref_locked", locked([radio] { return radio->reference_locked(); }));
        add_sensor("", "virtual_time", [radio] { return !radio->medium.paced(); });
        board_->create<double>("tick_rate")
            .set_publisher(locked([radio] { return radio->master_clock(); }))
            .add_coerced_subscriber(
                locked([radio](double rate) { radio->fix_master_clock(rate); }));

        using Time = uhd::time_spec_t;
        board_->create<Time>("time/now")
            .set_publisher(locked([radio] { return radio->clock.to_radio(radio->now()); }))
            .add_coerced_subscriber(locked([radio](const Time& time) { radio->set_time(time); }));
        board_->create<Time>("time/pps")
            .set_publisher(locked([radio] { return radio->time_at_last_pps(); }))
            .add_coerced_subscriber(
                locked([radio](const Time& time) { radio->set_time_at_next_pps(time); }));
        board_->create<Time>("time/cmd").set(Time(0.0));
    }

    /// `direction` is "rx" or "tx".
    void add_direction(const std::string& direction)
    {
        using Spec = uhd::usrp::subdev_spec_t;
        // A B210 has two front ends on one daughterboard, and an X310 one on each of two.
        const Spec both(product_.on_usb ? "A:A A:B" : "A:0 B:0");
        const auto check = [both](const Spec& spec) {
            if (!std::ranges::all_of(
                    spec, [&](const auto& pair) { return std::ranges::count(both, pair) > 0; })) {
                throw uhd::value_error("the subdevices are " + both.to_string());
            }
            return spec.empty() ? both : spec;
        };
        board_->create<Spec>(direction + "_subdev_spec").set_coercer(check).set({});
        for (std::size_t channel = 0; channel < channels; ++channel) {
            const std::string& daughter = both[channel].db_name;
            const std::string codec = std::string(direction).append("_codecs/").append(daughter);
            const std::string folder =
                std::string("dboards/").append(daughter).append("/").append(direction);
            if (!board_->exists(codec)) {
                board_->create<std::string>(codec + "/name").set("virtual");
                board_->create<int>(codec + "/gains");
                board_->create<uhd::usrp::dboard_eeprom_t>(folder + "_eeprom").set({});
            }
            add_converter(direction, channel);
            add_front_end(folder + "_frontends/" + both[channel].sd_name + "/", direction, channel);
        }
    }

private:
    template <class Function>
    Locked<Function> locked(Function function)
    {
        return {&radio_.medium, function};
    }

    Tuning& tuning_of(const std::string& direction)
    {
        return direction == "rx" ? radio_.receiving : radio_.sending;
    }

    void add_converter(const std::string& direction, std::size_t channel)
    {
        Radio* const radio = &radio_;
        Tuning* const tuning = &tuning_of(direction);
        const std::string converter = direction + "_dsps/" + std::to_string(channel);
        add_number(converter + "/rate", product_.rates, tuning->rate)
            .add_coerced_subscriber(
                locked([radio, tuning](double rate) { radio->set_rate(*tuning, rate); }))
            .set_publisher(locked([tuning] { return tuning->rate; }));

        // UHD counts the digital converter's frequency downwards when it receives.
        const double sign = direction == "rx" ? -1 : 1;
        const auto range = [radio] {
            return uhd::meta_range_t(-radio->master_clock() / 2, radio->master_clock() / 2);
        };
        board_->create<uhd::meta_range_t>(converter + "/freq/range").set_publisher(locked(range));
        board_->create<double>(converter + "/freq/value")
            .add_coerced_subscriber(
                locked([=](double shift) { tuning->shift = sign * range().clip(shift); }))
            .set_publisher(locked([=] { return sign * tuning->shift; }));
    }

    void add_front_end(const std::string& path, const std::string& direction, std::size_t channel)
    {
        const bool receives = direction == "rx";
        Tuning& tuning = tuning_of(direction);
        board_->create<std::string>(path + "name").set("FE-" + direction + std::to_string(channel));
        board_->create<std::string>(path + "connection").set("IQ");
        tuning.bandwidth = product_.bandwidths.stop();
        add_number(path + "freq", product_.carriers, tuning.front_end)
            .add_coerced_subscriber(locked(
                [radio = &radio_, &tuning](double frequency) { radio->tune(tuning, frequency); }))
            .set_publisher(locked([&tuning] { return tuning.front_end; }));
        add_number(path + "bandwidth", product_.bandwidths, tuning.bandwidth)
            .add_coerced_subscriber(locked(
                [radio = &radio_, &tuning](double hertz) { radio->set_bandwidth(tuning, hertz); }))
            .set_publisher(locked([&tuning] { return tuning.bandwidth; }));
        add_field(path + "gains/" + (product_.cheap ? product_.cheap->gain_name : "PGA"),
                  receives ? product_.receive_gains : product_.transmit_gains,
                  tuning.gains.at(channel));
        const auto& [shared, own] = product_.antennas;
        const Names usual = receives ? Names{own, shared} : Names{shared};
        add_choice(path + "antenna", product_.cheap ? Names{product_.cheap->antenna} : usual,
                   {{"TX/RX", shared}, {"RX2", own}})
            .add_coerced_subscriber(locked([antenna = &tuning.antennas.at(channel)](
                                               const std::string& name) { *antenna = name; }));
        add_sensor(path, "lo_locked", [] { return true; });
        if (receives) {
            for (const char* feature : {"dc_offset/enable", "iq_balance/enable"}) {
                board_->create<bool>(path + feature).set(false);
            }
            add_agc(path + "gain/agc/enable");
        }
    }

    /// A USRP without one refuses even to switch it off.
    void add_agc(const std::string& path)
    {
        if (product_.has_agc) {
            board_->create<bool>(path).set(false);
        } else if (!product_.cheap) {
            board_->create<bool>(path).set(false).add_coerced_subscriber([](bool /*on*/) {
                throw uhd::not_implemented_error("set_rx_agc() is not supported on this radio");
            });
        }
    }

    /// UHD itself checks no such name.
    uhd::property<std::string>& add_choice(const std::string& path, const Names& names,
                                           const std::map<std::string, std::string>& aliases = {})
    {
        board_->create<Names>(path + "/options").set(names);
        const auto check = [names, aliases,
                            what = path.substr(path.rfind('/') + 1)](const std::string& given) {
            const std::string name =
                aliases.contains(given) && std::ranges::count(names, given) == 0 ? aliases.at(given)
                                                                                 : given;
            if (std::ranges::count(names, name) == 0) {
                std::string choices;
                for (const std::string& choice : names) {
                    choices += (choices.empty() ? "" : ", ") + choice;
                }
                throw uhd::value_error(what + " must be one of " + choices + ", not '" + name +
                                       "'");
            }
            return name;
        };
        return board_->create<std::string>(path + "/value").set_coercer(check).set(names[0]);
    }

    /// Like hardware, it clips without a word.
    uhd::property<double>& add_number(const std::string& path, const uhd::meta_range_t& range,
                                      double value)
    {
        board_->create<uhd::meta_range_t>(path + "/range").set(range);
        const auto clip = [range](double wanted) { return range.clip(wanted, range.step() > 0); };
        return board_->create<double>(path + "/value").set_coercer(clip).set(value);
    }

    void add_field(const std::string& path, const uhd::meta_range_t& range, double& field)
    {
        add_number(path, range, field)
            .add_coerced_subscriber(locked([&field](double value) { field = value; }))
            .set_publisher(locked([&field] { return field; }));
    }

    void add_sensor(const std::string& path, const std::string& name,
                    const std::function<bool()>& read)
    {
        board_->create<uhd::sensor_value_t>(path + "sensors/" + name).set_publisher([=] {
            return uhd::sensor_value_t(name, read(), "yes", "no");
        });
    }

    Radio& radio_;
    const Product& product_;
    uhd::property_tree::sptr board_;
};

} // namespace

void describe_board(Radio& radio, const uhd::property_tree::sptr& board, const std::string& serial,
                    const std::function<void(const uhd::stream_cmd_t&)>& command)
{
    board->create<std::string>("name").set(radio.settings.product->name + " (virtual)");
    uhd::usrp::mboard_eeprom_t eeprom;
    eeprom["serial"] = serial;
    board->create<uhd::usrp::mboard_eeprom_t>("eeprom").set(eeprom);
    BoardTree tree(radio, board);
    tree.add_clocks();
    tree.add_direction("rx");
    tree.add_direction("tx");
    for (std::size_t channel = 0; channel < channels; ++channel) {
        board->create<uhd::stream_cmd_t>("rx_dsps/" + std::to_string(channel) + "/stream_cmd")
            .add_coerced_subscriber(command);
    }
}

} // namespace gr::coop::virtual_usrp
