// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/conference/clocks.h>
#include <gnuradio/coop/conference/wire.h>

#include <map>
#include <memory>
#include <string>

namespace gr::coop::conference {

// The bounds of every queue. They are our own choice, so that a stalled peer costs limited memory.
inline constexpr std::size_t most_queued_messages = 4096;
inline constexpr std::size_t most_queued_bytes = 32 << 20;

/// For a subscription to all peers.
inline constexpr int any_node = -1;

/// A CURVE key pair in Z85, which all the nodes of a testbed share.
struct Keys {
    std::string public_key;
    std::string secret_key;

    static Keys generate();

    /// Throws unless the public key is the secret one's.
    void check() const;
};

/// "host:port", with an IPv6 host in brackets.
struct Address {
    std::string host;
    int port = 0;

    /// Throws if the text is no address. It looks no name up.
    static Address parse(const std::string& text);

    /// A name other than "localhost" counts as another host.
    bool is_loopback() const;
};

struct LinkOptions {
    int node = 0;
    std::string listen; ///< empty for none; port 0 takes a free one
    std::vector<std::string> connect;
    std::optional<Keys> keys; ///< Without any, only this user's processes on this host can join.
    bool insecure = false;    ///< Without keys, anyone can join, also from other hosts.
    /// In seconds: how long the peers wait for a relay's message. One that would queue for more
    /// than half of it is dropped, so that the others are in time on a network that is too slow.
    double deadline = 0.1;
};

/// Of messages, but for `refused`.
struct LinkCounts {
    std::uint64_t sent = 0;
    std::uint64_t received = 0;
    std::uint64_t dropped = 0; ///< here, because a queue was full or the network too slow
    std::uint64_t lost = 0;    ///< that a peer says it sent
    std::uint64_t malformed = 0;
    std::uint64_t refused = 0; ///< connections whose handshake failed, as with a wrong key
};

struct PeerStatus {
    bool connected = false; ///< it was heard within the last second
    bool streaming = false; ///< and it has told of a burst or of silence
    std::uint32_t connections = 0;
    std::optional<double> delay; ///< one way, in seconds
    std::optional<Skew> skew;    ///< of its radio against ours
    std::uint64_t bytes = 0;     ///< of all its messages, from its first forward to its last
    std::uint64_t symbols = 0;   ///< that it forwarded
    std::string description;     ///< what it gave to describe(); empty if nothing
};

/// A checked message.
struct Delivery {
    std::vector<std::uint8_t> bytes; ///< empty for silence
    std::uint32_t burst = 0;
    std::uint32_t ticks = 0;
    std::uint32_t connection = 0; ///< changes when the peer has started again
    double arrival = 0;           ///< by host_seconds()
    bool numbered = true;
    bool predicted = false;
};

/// One node's end of the conference link: ZeroMQ over TCP, in both directions, with a thread of its
/// own. Peers may come and go. No queue is unbounded, and no call but wait() blocks.
class Link
{
public:
    /// With a clock, the nodes also estimate the skew between their radios.
    explicit Link(const LinkOptions& options, std::shared_ptr<RadioClock> clock = nullptr);
    ~Link();

    int node() const;
    int port() const; ///< 0 unless it listens
    /// That of its clock.
    const Pace& pace() const;

    /// To every peer that is connected now.
    void send(std::span<const std::uint8_t> message);

    /// Tells each peer this text, now and whenever one connects.
    void describe(const std::string& text);

    /// Messages of a topic from a node are kept from now on.
    void subscribe(Topic topic, int node);
    std::deque<Delivery> take(Topic topic, int node);
    void wait(Topic topic, int node, double seconds);

    LinkCounts counts() const;
    PeerStatus peer(int node) const;

private:
    class Worker;
    std::unique_ptr<Worker> worker_;
};

} // namespace gr::coop::conference
