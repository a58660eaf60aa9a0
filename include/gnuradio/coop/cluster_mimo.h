// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// The receiving stages of cluster-to-cluster MIMO.
#include <gnuradio/block.h>
#include <gnuradio/coop/schemes/cluster_mimo/estimators.h>
#include <gnuradio/coop/schemes/cluster_mimo/packet.h>

namespace gr::coop {

/// Every symbol of a group's BPSK burst in; LLRs out. The paper's estimators take the gains that
/// the synchroniser found. An optional second output gives the symbols' estimates.
class cluster_detector : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<cluster_detector>;
    static sptr make(cluster_mimo::Estimator estimator = cluster_mimo::Estimator::tracking);
};

/// The destination's LLRs into input 0, and its partners' own into the others; their combination
/// out.
class copy_combiner : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<copy_combiner>;
    static sptr make(cluster_mimo::Combining combining = cluster_mimo::Combining::code,
                     int inputs = 3);
};

} // namespace gr::coop
