// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Estimators of the carrier frequency offset. Each passes every symbol of a burst on unchanged, and
// sets `cfo` in its tag, for channel_estimator to remove.

#include <gnuradio/block.h>
#include <gnuradio/coop/air/joint_cfo.h>

namespace gr::coop {

/// The peak of the periodogram of the burst's known symbols.
class periodogram_cfo_estimator : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<periodogram_cfo_estimator>;
    static sptr make();
};

/// McKeown's lag correlation of the pilots. An optional second output gives the correlations as
/// conference messages from `node`, for the other receiver's joint_cfo_combiner.
class mckeown_cfo_estimator : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<mckeown_cfo_estimator>;
    static sptr make(int node = 0);

    /// Of all the messages so far.
    virtual std::uint64_t message_bytes() const = 0;
};

/// This node's mckeown_cfo_estimator into input 0, and each peer's messages into a further input.
/// A burst for which no message comes keeps its own estimate. `sync_error` is in cycles per symbol.
class joint_cfo_combiner : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<joint_cfo_combiner>;
    static sptr make(air::ClockSync clock_sync = air::ClockSync::cfo, double sync_error = 0,
                     int peers = 1);

    /// The first peer's carrier offset minus this one's, in cycles per symbol.
    virtual double difference() const = 0;

    /// How many bursts had a joint estimate.
    virtual std::uint64_t combined() const = 0;
};

} // namespace gr::coop
