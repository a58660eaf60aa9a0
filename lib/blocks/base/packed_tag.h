// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/burst_tag.h>

namespace gr::coop {

/// A burst tag for a stream that only our blocks read. It takes one allocation, where a dictionary
/// takes dozens. burst_tag_from() reads both.
pmt::pmt_t to_packed_pmt(BurstTag tag);

bool is_packed(const pmt::pmt_t& value);

} // namespace gr::coop
