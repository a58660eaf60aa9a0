// SPDX-License-Identifier: GPL-3.0-or-later
// The UHD device `type=virtual`: the property tree of a B210, as far as multi_usrp reads it.

#include "virtual_usrp/radio.h"

#include <uhd/device.hpp>
#include <uhd/exception.hpp>
#include <uhd/types/ranges.hpp>
#include <uhd/types/sensors.hpp>
#include <uhd/usrp/dboard_eeprom.hpp>
#include <uhd/usrp/mboard_eeprom.hpp>
#include <uhd/usrp/subdev_spec.hpp>
#include <uhd/utils/static.hpp>

#include <algorithm>

namespace gr::coop::virtual_usrp {
namespace {

using Names = std::vector<std::string>;

class Device : public uhd::device
{
public:
    explicit Device(const uhd::device_addr_t& arguments)
        : radio_(std::make_shared<Radio>(Settings(arguments)))
    {
        _type = USRP;
        _tree = uhd::property_tree::make();
        _tree->create<std::string>("/name").set("Virtual USRP");
        board_ = _tree->subtree("/mboards/0");
        board_->create<std::string>("name").set("B210 (virtual)");
        uhd::usrp::mboard_eeprom_t eeprom;
        eeprom["serial"] = arguments["serial"];
        board_->create<uhd::usrp::mboard_eeprom_t>("eeprom").set(eeprom);
        board_->create<double>("tick_rate").set(32e6);
        add_clocks();
        add_direction("rx", radio_->receiving, -1, {"RX2", "TX/RX"}, {0, 76, 1});
        add_direction("tx", radio_->sending, 1, {"TX/RX"}, {0, 89.75, 0.25});
    }

    uhd::rx_streamer::sptr get_rx_stream(const uhd::stream_args_t& arguments) override
    {
        auto streamer = make_receiver(radio_, arguments);
        receiver_ = streamer;
        return streamer;
    }

    uhd::tx_streamer::sptr get_tx_stream(const uhd::stream_args_t& arguments) override
    {
        return make_transmitter(radio_, arguments);
    }

    bool recv_async_msg(uhd::async_metadata_t& event, double timeout) override
    {
        return radio_->next_event(event, timeout);
    }

private:
    /// A function that runs under the air's lock.
    auto locked(auto function)
    {
        return [this, function](const auto&... values) {
            const std::scoped_lock lock(radio_->air);
            return function(values...);
        };
    }

    /// UHD itself checks no such name.
    uhd::property<std::string>& add_choice(const std::string& path, const Names& names)
    {
        board_->create<Names>(path + "/options").set(names);
        const auto check = [names,
                            what = path.substr(path.rfind('/') + 1)](const std::string& name) {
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

    /// One that both channels share.
    void add_tuning(const std::string& path, const uhd::meta_range_t& range, double& field,
                    double sign = 1)
    {
        add_number(path, range, sign * field)
            .add_coerced_subscriber(locked([&field, sign](double value) { field = sign * value; }))
            .set_publisher(locked([&field, sign] { return sign * field; }));
    }

    void add_sensor(const std::string& path, const std::string& name,
                    const std::function<bool()>& read)
    {
        board_->create<uhd::sensor_value_t>(path + "sensors/" + name).set_publisher([=] {
            return uhd::sensor_value_t(name, read(), "yes", "no");
        });
    }

    void add_clocks()
    {
        const Settings& settings = radio_->settings;
        add_choice("time_source", {"none", "internal", "external"});
        add_choice("clock_source", {"internal", "external"})
            .add_coerced_subscriber(locked([this, &settings](const std::string& source) {
                locked_ = source == "external" && settings.has_reference;
                radio_->clock.set_speed(radio_->now(), locked_ ? 1 : 1 + 1e-6 * settings.ppm);
            }));
        add_sensor("", "ref_locked", [this] { return locked_; });
        add_sensor("", "virtual_time", [this] { return !radio_->air.paced(); });

        using Time = uhd::time_spec_t;
        board_->create<Time>("time/now")
            .set_publisher(locked([this] { return Time(radio_->clock.to_radio(radio_->now())); }))
            .add_coerced_subscriber(locked([this](const Time& time) {
                radio_->clock.set(radio_->now(), time.get_real_secs());
            }));
        board_->create<Time>("time/pps")
            .set_publisher(
                locked([this] { return Time(radio_->clock.to_radio(std::floor(radio_->now()))); }))
            .add_coerced_subscriber(locked(
                [this](const Time& time) { radio_->set_time_at_next_pps(time.get_real_secs()); }));
        board_->create<Time>("time/cmd").set(Time(0.0));
    }

    /// `shift_sign` is how UHD counts the digital converter's frequency in this direction.
    void add_direction(const std::string& direction, Tuning& tuning, double shift_sign,
                       const Names& antennas, const uhd::meta_range_t& gains)
    {
        using Spec = uhd::usrp::subdev_spec_t;
        const auto check = [](const Spec& spec) {
            for (const auto& pair : spec) {
                if (pair.db_name != "A" || (pair.sd_name != "A" && pair.sd_name != "B")) {
                    throw uhd::value_error("the subdevices are A:A and A:B");
                }
            }
            return spec.empty() ? Spec("A:A A:B") : spec;
        };
        board_->create<Spec>(direction + "_subdev_spec").set_coercer(check).set({});
        board_->create<std::string>(direction + "_codecs/A/name").set("virtual");
        board_->create<int>(direction + "_codecs/A/gains");
        board_->create<uhd::usrp::dboard_eeprom_t>("dboards/A/" + direction + "_eeprom").set({});

        for (std::size_t channel = 0; channel < channels; ++channel) {
            const std::string converter = direction + "_dsps/" + std::to_string(channel);
            add_tuning(converter + "/rate", {62.5e3, 61.44e6}, tuning.rate);
            add_tuning(converter + "/freq", {-16e6, 16e6}, tuning.shift, shift_sign);

            const std::string front =
                "dboards/A/" + direction + "_frontends/" + (channel == 0 ? "A/" : "B/");
            board_->create<std::string>(front + "name")
                .set("FE-" + direction + std::to_string(channel));
            board_->create<std::string>(front + "connection").set("IQ");
            add_tuning(front + "freq", {50e6, 6e9}, tuning.front_end);
            add_number(front + "bandwidth", {200e3, 56e6}, 56e6);
            add_number(front + "gains/PGA", gains, 0);
            add_choice(front + "antenna", antennas);
            add_sensor(front, "lo_locked", [] { return true; });
            if (direction == "rx") {
                for (const char* feature :
                     {"dc_offset/enable", "iq_balance/enable", "gain/agc/enable"}) {
                    board_->create<bool>(front + feature).set(false);
                }
                board_->create<uhd::stream_cmd_t>(converter + "/stream_cmd")
                    .add_coerced_subscriber([this](const uhd::stream_cmd_t& command) {
                        if (const auto receiver = receiver_.lock()) {
                            receiver->issue_stream_cmd(command);
                        }
                    });
            }
        }
    }

    std::shared_ptr<Radio> radio_;
    uhd::property_tree::sptr board_;
    std::weak_ptr<uhd::rx_streamer> receiver_;
    bool locked_ = false;
};

/// UHD keeps one device in a process for each address that this returns.
uhd::device_addrs_t find(const uhd::device_addr_t& hint)
{
    if (hint.get("type", "") != "virtual") {
        return {};
    }
    uhd::device_addr_t found("type=virtual");
    found["serial"] = hint.get("air", "air") + "-" + hint.get("radio", "0");
    return {found};
}

UHD_STATIC_BLOCK(register_virtual_usrp)
{
    uhd::device::register_device(
        find,
        [](const uhd::device_addr_t& arguments) { return std::make_shared<Device>(arguments); },
        uhd::device::USRP);
}

} // namespace
} // namespace gr::coop::virtual_usrp
