// SPDX-License-Identifier: GPL-3.0-or-later
// The UHD device `type=virtual`.

#include "virtual_usrp/board_tree.h"

#include <uhd/device.hpp>
#include <uhd/utils/static.hpp>

namespace gr::coop::virtual_usrp {
namespace {

class Device : public uhd::device
{
public:
    explicit Device(const uhd::device_addr_t& arguments)
    {
        _type = USRP;
        _tree = uhd::property_tree::make();
        _tree->create<std::string>("/name").set("Virtual USRP");
        const auto command = [this](const uhd::stream_cmd_t& given) {
            if (const auto receiver = receiver_.lock()) {
                receiver->issue_stream_cmd(given);
            }
        };
        for (int board = 0; board == 0 || board < boards_[0]->settings.boards; ++board) {
            boards_.push_back(std::make_shared<Radio>(Settings(arguments, board)));
            describe_board(*boards_.back(), _tree->subtree("/mboards/" + std::to_string(board)),
                           arguments["serial"], command);
        }
    }

    uhd::rx_streamer::sptr get_rx_stream(const uhd::stream_args_t& arguments) override
    {
        auto streamer = make_receiver(boards_, arguments);
        receiver_ = streamer;
        return streamer;
    }

    uhd::tx_streamer::sptr get_tx_stream(const uhd::stream_args_t& arguments) override
    {
        return make_transmitter(boards_, arguments);
    }

    bool recv_async_msg(uhd::async_metadata_t& event, double timeout) override
    {
        return boards_[0]->next_event(event, timeout);
    }

private:
    Boards boards_;
    std::weak_ptr<uhd::rx_streamer> receiver_;
};

/// A wrong name is an error only once the radio is opened.
int ports_of(const uhd::device_addr_t& hint)
{
    try {
        return Product::named(hint.get("product", "b210")).network_ports;
    } catch (const std::invalid_argument&) {
        return 1;
    }
}

/// UHD keeps one device in a process for each address that this returns.
uhd::device_addrs_t find(const uhd::device_addr_t& hint)
{
    if (hint.get("type", "") != "virtual") {
        return {};
    }
    uhd::device_addr_t found("type=virtual");
    found["serial"] = hint.get("air", "air") + "-" + hint.get("radio", "0");
    uhd::device_addrs_t listed(ports_of(hint), found);
    for (std::size_t port = 1; port < listed.size(); ++port) {
        listed[port]["port"] = std::to_string(port);
    }
    return listed;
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
