// SPDX-License-Identifier: GPL-3.0-or-later
#include "conference/backlog.h"
#include "conference/mailbox.h"
#include "conference/sockets.h"

#include <atomic>
#include <condition_variable>
#include <random>
#include <stdexcept>
#include <thread>
#include <utility>

namespace gr::coop::conference {
namespace {

// In seconds. While a relay's messages flow in real time, probes also measure their queue.
constexpr double probe_interval = 0.05;
constexpr double busy_probe_interval = 0.0125;
constexpr double peer_timeout = 1;
constexpr std::size_t most_connections = 64;

/// These messages belong to no stream of bursts, so their times tell a peer nothing.
bool is_timeless(std::optional<Topic> topic)
{
    return topic == Topic::report || topic == Topic::reply;
}

} // namespace

class Link::Worker
{
public:
    Worker(const LinkOptions& options, std::shared_ptr<RadioClock> clock)
        : node(static_cast<std::uint8_t>(options.node)), clock(std::move(clock)), sockets(options),
          longest_queue_(options.deadline / 2)
    {
        for (std::size_t index = 0; index < sockets.dealers(); ++index) {
            connections_[{index, ""}];
        }
        thread_ = std::thread([this] { run(); });
    }

    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;

    ~Worker()
    {
        stopping_ = true;
        sockets.wake();
        thread_.join();
    }

    struct Peer {
        PeerStatus status;
        SkewEstimator skew;
        double heard = 0;
        std::uint64_t bytes_since_forward = 0;
    };

    const std::uint8_t node;
    const std::shared_ptr<RadioClock> clock;
    Sockets sockets;

    std::mutex mutex; ///< of all that follows
    std::condition_variable arrived;
    Mailbox outbox;
    std::map<std::pair<Topic, int>, Mailbox> inboxes;
    std::map<Topic, std::uint32_t> told_until; ///< in ticks
    std::map<int, Peer> peers;
    std::vector<std::uint8_t> description; ///< a whole message
    LinkCounts counts;

private:
    struct Connection {
        double heard = -1e9;
        std::optional<std::uint32_t> session;
        std::uint32_t sent = 0;     ///< since our last probe
        std::uint32_t received = 0; ///< since the peer's
        Stamp peer_sent;            ///< of the peer's last probe
        Stamp peer_received;
        std::vector<std::uint8_t> described; ///< the description that it has been sent
        Backlog backlog;
        double forwarded = -1e9; ///< when a relay's message last went either way
        double exchanged = -1e9; ///< when the skew's estimate last took an exchange
    };

    void run()
    {
        const Sockets::Receiver receiver = [this](const auto& route, auto bytes) {
            receive(route, bytes);
        };
        for (double next_probe = 0, next_round = 0; !stopping_;) {
            sockets.poll(next_probe - host_seconds(), receiver);
            const std::scoped_lock lock(mutex);
            counts.refused = sockets.refused();
            for (const Delivery& message : outbox.take()) {
                for (auto& [route, connection] : connections_) {
                    pass_on(route, connection, message);
                }
            }
            if (const double now = host_seconds(); now >= next_round) {
                next_round = now + probe_interval;
                probe();
                next_probe = any_busy() ? now + busy_probe_interval : next_round;
            } else if (now >= next_probe) {
                next_probe = std::min(now + busy_probe_interval, next_round);
                for (auto& [route, connection] : connections_) {
                    if (busy(connection)) {
                        probe(route, connection);
                    }
                }
            }
        }
    }

    bool busy(const Connection& connection) const
    {
        return recent(connection.forwarded) && (!clock || clock->stamp());
    }

    bool any_busy() const
    {
        return std::ranges::any_of(connections_,
                                   [this](const auto& entry) { return busy(entry.second); });
    }

    /// Silence takes the place of a relay's message that would be stale, so that no peer waits.
    void pass_on(const Sockets::Route& route, Connection& connection, const Delivery& message)
    {
        if (is_forward(message.bytes)) {
            connection.forwarded = host_seconds();
            if (busy(connection) && recent(connection.heard) &&
                connection.backlog.delay(host_seconds()) > longest_queue_) {
                ++counts.dropped;
                encode({node, 0, message.ticks, Silence{Topic::forward}}, bytes_);
                send(route, connection, bytes_);
                return;
            }
        }
        send(route, connection, message.bytes);
    }

    /// Of a checked message, whose second byte is its kind.
    static bool is_forward(std::span<const std::uint8_t> bytes)
    {
        return bytes[1] == static_cast<std::uint8_t>(Topic::forward) + 2;
    }

    static bool recent(double heard) { return host_seconds() - heard < peer_timeout; }

    void send(const Sockets::Route& route, Connection& connection,
              std::span<const std::uint8_t> bytes)
    {
        if (recent(connection.heard)) {
            ++connection.sent;
            const Sockets::Outcome outcome = sockets.send(route, bytes);
            counts.sent += outcome == Sockets::Outcome::sent ? 1 : 0;
            counts.dropped += outcome == Sockets::Outcome::no_room ? 1 : 0;
        }
    }

    Stamp stamp() const
    {
        const auto radio = clock ? clock->stamp() : std::nullopt;
        return radio ? Stamp{Clock::radio, *radio} : Stamp{Clock::host, host_seconds()};
    }

    void probe()
    {
        std::erase_if(connections_, [this](const auto& entry) {
            return entry.first.first >= sockets.dealers() && !recent(entry.second.heard);
        });
        for (auto& [number, peer] : peers) {
            peer.status.connected = recent(peer.heard);
            peer.status.streaming &= peer.status.connected;
            if (probes_ % 10 == 0) {
                peer.status.skew = peer.skew.estimate();
            }
        }
        ++probes_;
        for (auto& [route, connection] : connections_) {
            probe(route, connection);
        }
    }

    void probe(const Sockets::Route& route, Connection& connection)
    {
        if (recent(connection.heard) && connection.described != description &&
            sockets.send(route, description) == Sockets::Outcome::sent) {
            connection.described = description;
        }
        const Stamp now = stamp();
        encode({node, 0, 0,
                Probe{session_, connection.sent, std::exchange(connection.peer_sent, {}),
                      connection.peer_received, now}},
               bytes_);
        if (sockets.send(route, bytes_) == Sockets::Outcome::sent) {
            connection.sent = 0;
            connection.backlog.probe_sent(now.seconds, host_seconds());
        }
    }

    void receive(const Sockets::Route& route, std::span<const std::uint8_t> bytes)
    {
        const Stamp arrival = stamp();
        const auto message = decode(bytes);
        const std::scoped_lock lock(mutex);
        if (!message) {
            ++counts.malformed;
            return;
        }
        if (connections_.size() >= most_connections && !connections_.contains(route)) {
            ++counts.dropped;
            return;
        }
        Connection& connection = connections_[route];
        Peer& peer = peers[message->node];
        const auto* probe = std::get_if<Probe>(&message->body);
        if (!recent(connection.heard) ||
            (probe != nullptr && connection.session.value_or(probe->session) != probe->session)) {
            greet(route, connection, peer);
        }
        connection.heard = peer.heard = host_seconds();
        peer.status.connected = true;

        peer.bytes_since_forward += bytes.size();
        if (const auto* forward = std::get_if<Forward>(&message->body)) {
            peer.status.bytes += peer.status.symbols > 0 ? peer.bytes_since_forward : bytes.size();
            peer.status.symbols += forward->symbols();
            peer.bytes_since_forward = 0;
            connection.forwarded = host_seconds();
        }
        if (probe != nullptr) {
            measure(*probe, arrival, connection, peer);
        } else if (const auto* own = std::get_if<Description>(&message->body)) {
            peer.status.description.assign(own->text.begin(), own->text.end());
        } else {
            ++connection.received;
            ++counts.received;
            deliver(*message, bytes, peer.status);
        }
    }

    /// Tells a new peer at once who we are, and how far our streams have come.
    void greet(const Sockets::Route& route, Connection& connection, Peer& peer)
    {
        connection = {.heard = host_seconds()};
        ++peer.status.connections;
        peer.status.streaming = false;
        probe(route, connection);
        for (const auto& [topic, ticks] : told_until) {
            encode({node, 0, ticks, Silence{topic}}, bytes_);
            send(route, connection, bytes_);
        }
    }

    void measure(const Probe& probe, const Stamp& arrival, Connection& connection, Peer& peer)
    {
        if (connection.session && probe.messages > connection.received) {
            counts.lost += probe.messages - connection.received;
        }
        connection.session = probe.session;
        connection.received = 0;
        connection.peer_sent = probe.sent;
        connection.peer_received = arrival;
        if (probe.echo.clock != Clock::none) {
            connection.backlog.probe_echoed(probe.echo.seconds, host_seconds());
        }
        if (probe.echo.clock != arrival.clock || probe.echo_received.clock != probe.sent.clock) {
            return;
        }
        const Exchange exchange{probe.echo.seconds, probe.echo_received.seconds, probe.sent.seconds,
                                arrival.seconds};
        if (const double delay = exchange.round_trip() / 2; delay > 0 && delay < 10) {
            peer.status.delay = 0.9 * peer.status.delay.value_or(delay) + 0.1 * delay;
        }
        // The estimate keeps a fixed number of exchanges, and needs them to span a long time.
        if (arrival.clock == Clock::radio && probe.sent.clock == Clock::radio &&
            (!busy(connection) || host_seconds() > connection.exchanged + 0.9 * probe_interval)) {
            connection.exchanged = host_seconds();
            peer.skew.add(exchange);
        }
    }

    void deliver(const Message& message, std::span<const std::uint8_t> bytes, PeerStatus& peer)
    {
        // A peer that starts here has nothing earlier on any topic. Were the others not told, two
        // nodes that wait for each other's correlations could wait for ever.
        const bool first = !is_timeless(topic_of(message)) && !std::exchange(peer.streaming, true);
        for (auto& [key, inbox] : inboxes) {
            const bool wanted = key.first == topic_of(message);
            if (key.second == any_node ? wanted : key.second == message.node && (wanted || first)) {
                Delivery delivery{{},
                                  message.burst,
                                  message.ticks,
                                  peer.connections,
                                  host_seconds(),
                                  message.numbered,
                                  message.predicted};
                if (wanted && !std::holds_alternative<Silence>(message.body)) {
                    delivery.bytes.assign(bytes.begin(), bytes.end());
                }
                counts.dropped += inbox.push(std::move(delivery));
            }
        }
        arrived.notify_all();
    }

    const double longest_queue_; ///< in seconds
    const std::uint32_t session_ = std::random_device()();
    std::map<Sockets::Route, Connection> connections_;
    std::vector<std::uint8_t> bytes_;
    std::uint64_t probes_ = 0;
    std::atomic<bool> stopping_ = false;
    std::thread thread_;
};

Link::Link(const LinkOptions& options, std::shared_ptr<RadioClock> clock)
{
    if (options.node < 0 || options.node > 255) {
        throw std::invalid_argument("node must be from 0 to 255");
    }
    if (options.listen.empty() && options.connect.empty()) {
        throw std::invalid_argument(
            "a conference link needs an address to listen on or connect to");
    }
    if (!(options.deadline > 0)) {
        throw std::invalid_argument("deadline must be above 0 seconds");
    }
    worker_ = std::make_unique<Worker>(options, std::move(clock));
}

Link::~Link() = default;

int Link::node() const { return worker_->node; }
int Link::port() const { return worker_->sockets.port(); }
const Pace& Link::pace() const { return worker_->clock ? worker_->clock->pace() : real_pace(); }

void Link::send(std::span<const std::uint8_t> message)
{
    const auto decoded = decode(message);
    const auto topic = decoded ? topic_of(*decoded) : std::nullopt;
    if (!topic) {
        throw std::invalid_argument("the bytes to send are not a conference message");
    }
    if (decoded->node != worker_->node) {
        throw std::invalid_argument("a message of node " + std::to_string(decoded->node) +
                                    " came to the link of node " + std::to_string(worker_->node));
    }
    const std::scoped_lock lock(worker_->mutex);
    if (!is_timeless(topic)) {
        worker_->told_until[*topic] = decoded->ticks;
    }
    if (worker_->outbox.empty()) {
        worker_->sockets.wake();
    }
    worker_->counts.dropped +=
        worker_->outbox.push({{message.begin(), message.end()}, decoded->burst, decoded->ticks});
}

void Link::describe(const std::string& text)
{
    if (text.size() > max_description_bytes) {
        throw std::invalid_argument("a node's description has at most 4,096 bytes");
    }
    const std::scoped_lock lock(worker_->mutex);
    encode({worker_->node, 0, 0,
            Description{{reinterpret_cast<const std::uint8_t*>(text.data()), text.size()}}},
           worker_->description);
}

void Link::subscribe(Topic topic, int node)
{
    const std::scoped_lock lock(worker_->mutex);
    worker_->inboxes[{topic, node}];
}

std::deque<Delivery> Link::take(Topic topic, int node)
{
    const std::scoped_lock lock(worker_->mutex);
    return worker_->inboxes[{topic, node}].take();
}

void Link::wait(Topic topic, int node, double seconds)
{
    std::unique_lock lock(worker_->mutex);
    const Mailbox& inbox = worker_->inboxes[{topic, node}];
    worker_->arrived.wait_for(lock, std::chrono::duration<double>(seconds),
                              [&] { return !inbox.empty(); });
}

LinkCounts Link::counts() const
{
    const std::scoped_lock lock(worker_->mutex);
    return worker_->counts;
}

PeerStatus Link::peer(int node) const
{
    const std::scoped_lock lock(worker_->mutex);
    const auto found = worker_->peers.find(node);
    return found == worker_->peers.end() ? PeerStatus{} : found->second.status;
}

} // namespace gr::coop::conference
