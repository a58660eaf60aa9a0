// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/format.h>
#include <gnuradio/coop/conference/wire.h>

namespace gr::coop::transport {

/// A source's choice of each burst's format. All its formats have frames of one payload. By itself
/// it keeps to one format.
class RateControl
{
public:
    explicit RateControl(const air::Format& format) : base(format) {}
    virtual ~RateControl() = default;

    virtual void learn(const conference::Report& /*report*/) {}

    /// Of a full burst. `informed` says that the last report is recent. With `sure`, a failure
    /// weighs more than the rate does.
    virtual air::Format format(bool /*informed*/, bool /*sure*/) const { return base; }

    /// Makes the present choice the one that later choices lean to.
    virtual void commit(bool /*informed*/) {}

    /// A format that is due for a test with a frame that carries nothing.
    virtual std::optional<air::Format> probe(bool /*informed*/) const { return std::nullopt; }

    virtual void note_sent(const air::Format& /*format*/) {}

protected:
    air::Format base;
};

/// Adapts a source with two antennas. `relayed` says that two streams are worth trying. The scheme
/// that has the modes defines it.
std::unique_ptr<RateControl> adaptive_rate(const air::Format& format, bool relayed);

} // namespace gr::coop::transport
