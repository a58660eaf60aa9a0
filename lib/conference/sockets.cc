// SPDX-License-Identifier: GPL-3.0-or-later
#include "conference/sockets.h"

#include "dsp/private_file.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <sys/eventfd.h>
#include <sys/file.h>
#include <unistd.h>
#include <zmq.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstring>
#include <stdexcept>
#include <system_error>

namespace gr::coop::conference {
namespace {

constexpr std::size_t key_letters = 40;
constexpr double redial_seconds = 0.5;

void check(bool succeeded, const std::string& what)
{
    if (!succeeded) {
        throw std::system_error(zmq_errno(), std::generic_category(), "cannot " + what);
    }
}

template <class T>
    requires std::is_integral_v<T>
void set(void* socket, int option, T value)
{
    check(zmq_setsockopt(socket, option, &value, sizeof value) == 0, "set up a ZeroMQ socket");
}

void set(void* socket, int option, const std::string& text)
{
    check(zmq_setsockopt(socket, option, text.data(), text.size()) == 0, "set up CURVE");
}

/// The first parts of the next message; none if there is no message.
std::vector<std::string> receive_parts(void* socket)
{
    std::vector<std::string> parts;
    zmq_msg_t part;
    zmq_msg_init(&part);
    for (bool more = true; more && zmq_msg_recv(&part, socket, ZMQ_DONTWAIT) >= 0;) {
        if (parts.size() < 8) {
            parts.emplace_back(static_cast<const char*>(zmq_msg_data(&part)), zmq_msg_size(&part));
        }
        more = zmq_msg_more(&part) != 0;
    }
    zmq_msg_close(&part);
    return parts;
}

bool is_ipv6(const std::string& host) { return host.find(':') != std::string::npos; }

std::string endpoint(const std::string& host, int port)
{
    return "tcp://" + (is_ipv6(host) ? "[" + host + "]" : host) + ":" +
           (port == 0 ? "*" : std::to_string(port));
}

/// ZeroMQ would take a name to bind to for that of an interface. Debian gives a host's own name a
/// loopback address, on which no peer could reach it. Such a name stands for every interface.
std::string numeric(const std::string& host)
{
    if (is_ipv6(host)) {
        return host;
    }
    const addrinfo hints{.ai_family = AF_INET, .ai_socktype = SOCK_STREAM};
    addrinfo* found = nullptr;
    if (const int error = getaddrinfo(host.c_str(), nullptr, &hints, &found)) {
        throw std::invalid_argument("cannot find the host " + host + ": " + gai_strerror(error));
    }
    std::array<char, INET_ADDRSTRLEN> text{};
    inet_ntop(AF_INET, &reinterpret_cast<sockaddr_in*>(found->ai_addr)->sin_addr, text.data(),
              text.size());
    freeaddrinfo(found);
    return Address{text.data()}.is_loopback() && !Address{host}.is_loopback() ? "0.0.0.0"
                                                                              : text.data();
}

Address allowed(const std::string& text, const LinkOptions& options)
{
    Address address = Address::parse(text);
    if (!address.is_loopback() && !options.keys && !options.insecure) {
        throw std::invalid_argument(text + " is beyond this host, which needs keys (make them with "
                                           "gr_coop keys) or insecure = true");
    }
    return address;
}

/// Any user of a host can reach its loopback. So a link without keys gets a pair that only this
/// user's processes can read.
Keys keys_of_this_user()
{
    const PrivateFile file = open_private("gr_coop.keys-" + std::to_string(geteuid()));
    const std::unique_ptr<const int, void (*)(const int*)> closer(
        &file.descriptor, [](const int* descriptor) { close(*descriptor); });
    std::string text(2 * key_letters, ' ');
    check(flock(file.descriptor, LOCK_EX) == 0, "lock " + file.path);
    if (pread(file.descriptor, text.data(), text.size(), 0) != std::ssize(text)) {
        const Keys made = Keys::generate();
        text = made.public_key + made.secret_key;
        check(pwrite(file.descriptor, text.data(), text.size(), 0) == std::ssize(text),
              "write " + file.path);
    }
    return {text.substr(0, key_letters), text.substr(key_letters)};
}

} // namespace

Keys Keys::generate()
{
    std::array<char, key_letters + 1> public_key{};
    std::array<char, key_letters + 1> secret_key{};
    conference::check(zmq_curve_keypair(public_key.data(), secret_key.data()) == 0,
                      "make CURVE keys");
    return {public_key.data(), secret_key.data()};
}

void Keys::check() const
{
    std::array<char, key_letters + 1> derived{};
    if (secret_key.size() != key_letters || secret_key.find('\0') != std::string::npos ||
        zmq_curve_public(derived.data(), secret_key.c_str()) != 0 || public_key != derived.data()) {
        throw std::invalid_argument(
            "the keys are not a CURVE pair: make new ones with gr_coop keys");
    }
}

Address Address::parse(const std::string& text)
{
    const std::string rest = text.substr(text.starts_with("tcp://") ? 6 : 0);
    const std::size_t colon = std::min(rest.rfind(':'), rest.size());
    Address address{rest.substr(0, colon), -1};
    const char* end = rest.data() + rest.size();
    bool valid =
        colon < rest.size() && std::from_chars(&rest[colon + 1], end, address.port).ptr == end;

    std::string& host = address.host;
    if (host.starts_with('[') && host.ends_with(']')) {
        host = host.substr(1, host.size() - 2);
        in6_addr bytes{};
        valid &= inet_pton(AF_INET6, host.c_str(), &bytes) == 1;
    } else {
        valid &= !host.empty() && std::ranges::all_of(host, [](unsigned char letter) {
            return std::isalnum(letter) != 0 || letter == '.' || letter == '-' || letter == '_';
        });
    }
    if (!valid || address.port < 0 || address.port > 65535) {
        throw std::invalid_argument("an address is host:port, such as 127.0.0.1:5600, not '" +
                                    text + "'");
    }
    host = host == "localhost" ? "127.0.0.1" : host;
    return address;
}

bool Address::is_loopback() const
{
    in_addr bytes{};
    return host == "::1" ||
           (inet_pton(AF_INET, host.c_str(), &bytes) == 1 && ntohl(bytes.s_addr) >> 24 == 127);
}

Sockets::Event::Event() : descriptor(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK))
{
    check(descriptor >= 0, "make an event");
}

Sockets::Event::~Event() { close(descriptor); }

Sockets::Sockets(const LinkOptions& options)
    : keys_(options.keys || options.insecure ? options.keys : keys_of_this_user()),
      context_(zmq_ctx_new(), zmq_ctx_term), authenticator_(open(ZMQ_REP))
{
    if (keys_) {
        keys_->check();
    }
    check(zmq_bind(authenticator_.get(), "inproc://zeromq.zap.01") == 0, "set up authentication");
    for (const std::string& address : options.connect) {
        connect(allowed(address, options));
    }
    if (!options.listen.empty()) {
        listen(allowed(options.listen, options));
    }
}

Sockets::Handle Sockets::open(int type)
{
    Handle socket(zmq_socket(context_.get(), type), zmq_close);
    check(socket != nullptr, "open a ZeroMQ socket");
    set(socket.get(), ZMQ_LINGER, 0);
    return socket;
}

void* Sockets::add_peer_socket(int type)
{
    void* socket = sockets_.emplace_back(open(type)).get();
    // Up to here an oversized message is counted. Beyond, ZeroMQ hangs up without reading it.
    set(socket, ZMQ_MAXMSGSIZE, static_cast<std::int64_t>(2 * max_message_bytes));
    set(socket, ZMQ_RCVHWM, 32);
    set(socket, ZMQ_SNDHWM, 1024);
    set(socket, ZMQ_HEARTBEAT_IVL, 500);
    set(socket, ZMQ_HEARTBEAT_TIMEOUT, 3000);
    set(socket, ZMQ_HANDSHAKE_IVL, 3000);

    const std::string name = "inproc://monitor" + std::to_string(sockets_.size());
    const int failures = ZMQ_EVENT_HANDSHAKE_FAILED_NO_DETAIL |
                         ZMQ_EVENT_HANDSHAKE_FAILED_PROTOCOL | ZMQ_EVENT_HANDSHAKE_FAILED_AUTH |
                         ZMQ_EVENT_DISCONNECTED;
    check(zmq_socket_monitor(socket, name.c_str(), failures) == 0 &&
              zmq_connect(monitors_.emplace_back(open(ZMQ_PAIR)).get(), name.c_str()) == 0,
          "watch a ZeroMQ socket");
    return socket;
}

void Sockets::listen(const Address& address)
{
    void* socket = add_peer_socket(ZMQ_ROUTER);
    set(socket, ZMQ_ROUTER_MANDATORY, 1);
    set(socket, ZMQ_IPV6, is_ipv6(address.host) ? 1 : 0);
    if (keys_) {
        set(socket, ZMQ_CURVE_SERVER, 1);
        set(socket, ZMQ_CURVE_SECRETKEY, keys_->secret_key);
        set(socket, ZMQ_ZAP_DOMAIN, std::string("coop"));
    }
    const std::string where = endpoint(numeric(address.host), address.port);
    const std::string what = "listen on " + where.substr(6);
    check(zmq_bind(socket, where.c_str()) == 0, what);

    std::array<char, 256> bound{};
    std::size_t size = bound.size();
    check(zmq_getsockopt(socket, ZMQ_LAST_ENDPOINT, bound.data(), &size) == 0, what);
    port_ = Address::parse(bound.data()).port;
}

void Sockets::connect(const Address& address)
{
    if (address.port == 0) {
        throw std::invalid_argument("an address to connect to needs a port from 1 to 65535");
    }
    void* socket = add_peer_socket(ZMQ_DEALER);
    set(socket, ZMQ_IMMEDIATE, 1); // Nothing waits for a peer that is away.
    set(socket, ZMQ_RECONNECT_IVL, 50);
    set(socket, ZMQ_IPV6, is_ipv6(address.host) ? 1 : 0);
    if (keys_) {
        set(socket, ZMQ_CURVE_SERVERKEY, keys_->public_key);
        set(socket, ZMQ_CURVE_PUBLICKEY, keys_->public_key);
        set(socket, ZMQ_CURVE_SECRETKEY, keys_->secret_key);
    }
    const std::string where = endpoint(address.host, address.port);
    check(zmq_connect(socket, where.c_str()) == 0, "connect to " + where.substr(6));
    calls_.push_back({where});
    ++dealers_;
}

void Sockets::note_events(std::size_t index)
{
    for (auto parts = receive_parts(monitors_[index].get()); !parts.empty();
         parts = receive_parts(monitors_[index].get())) {
        std::uint16_t event = 0;
        std::memcpy(&event, parts[0].data(), std::min(parts[0].size(), sizeof event));
        refused_ += event == ZMQ_EVENT_DISCONNECTED ? 0 : 1;
        if (index < dealers_ && !calls_[index].again) {
            calls_[index].again = host_seconds() + redial_seconds;
        }
    }
}

/// ZeroMQ dials again by itself after a lost connection, but never after an error of protocol, such
/// as keys on one side only. So we do, unless the peer has been heard since it hung up.
void Sockets::dial_again()
{
    for (std::size_t index = 0; index < dealers_; ++index) {
        if (Call& call = calls_[index]; call.again && host_seconds() >= *call.again) {
            call.again.reset();
            zmq_disconnect(sockets_[index].get(), call.endpoint.c_str());
            zmq_connect(sockets_[index].get(), call.endpoint.c_str());
        }
    }
}

/// CURVE alone admits any client that knows the public key. We admit only one with the secret key.
void Sockets::authenticate()
{
    const auto request = receive_parts(authenticator_.get());
    if (request.empty()) {
        return;
    }
    std::array<char, 32> ours{};
    const bool known = keys_ && request.size() == 7 &&
                       zmq_z85_decode(reinterpret_cast<std::uint8_t*>(ours.data()),
                                      keys_->public_key.c_str()) != nullptr &&
                       std::ranges::equal(ours, request[6]);
    const std::array<std::string, 6> reply{"1.0", request.at(1), known ? "200" : "400"};
    for (const std::string& part : reply) {
        zmq_send(authenticator_.get(), part.data(), part.size(),
                 &part == &reply.back() ? 0 : ZMQ_SNDMORE);
    }
}

Sockets::Outcome Sockets::send(const Route& route, std::span<const std::uint8_t> bytes)
{
    const auto& [index, identity] = route;
    void* socket = sockets_[index].get();
    if ((index < dealers_ ||
         zmq_send(socket, identity.data(), identity.size(), ZMQ_DONTWAIT | ZMQ_SNDMORE) >= 0) &&
        zmq_send(socket, bytes.data(), bytes.size(), ZMQ_DONTWAIT) >= 0) {
        return Outcome::sent;
    }
    return zmq_errno() == EHOSTUNREACH ? Outcome::peer_gone : Outcome::no_room;
}

void Sockets::poll(double seconds, const Receiver& receiver)
{
    dial_again();
    std::vector<zmq_pollitem_t> items{{nullptr, woken_.descriptor, ZMQ_POLLIN, 0},
                                      {authenticator_.get(), 0, ZMQ_POLLIN, 0}};
    for (std::size_t index = 0; index < sockets_.size(); ++index) {
        items.push_back({sockets_[index].get(), 0, ZMQ_POLLIN, 0});
        items.push_back({monitors_[index].get(), 0, ZMQ_POLLIN, 0});
    }
    const auto milliseconds = static_cast<long>(std::ceil(1000 * std::max(seconds, 0.0)));
    if (zmq_poll(items.data(), static_cast<int>(items.size()), milliseconds) <= 0) {
        return;
    }
    if (eventfd_t count = 0; items[0].revents != 0) {
        eventfd_read(woken_.descriptor, &count);
    }
    if (items[1].revents != 0) {
        authenticate();
    }
    for (std::size_t index = 0; index < sockets_.size(); ++index) {
        const bool routed = index >= dealers_;
        for (int n = 0; n < 64 && items[2 + 2 * index].revents != 0; ++n) {
            const auto parts = receive_parts(sockets_[index].get());
            if (parts.empty()) {
                break;
            }
            if (!routed) {
                calls_[index].again.reset();
            }
            const bool whole = parts.size() == (routed ? 2 : 1);
            receiver({index, routed ? parts[0] : ""},
                     {reinterpret_cast<const std::uint8_t*>(parts.back().data()),
                      whole ? parts.back().size() : 0});
        }
        if (items[3 + 2 * index].revents != 0) {
            note_events(index);
        }
    }
}

void Sockets::wake() const { eventfd_write(woken_.descriptor, 1); }

} // namespace gr::coop::conference
