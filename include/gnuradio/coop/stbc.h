// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// Space-time block codes across senders that each have their own oscillator.

#include <gnuradio/block.h>
#include <gnuradio/coop/schemes/alamouti/estimators.h>

namespace gr::coop {

/// Any complex stream in. Of each pair (a, b), column 0 is (a, b) and column 1 is (-b*, a*).
/// It gives that column, or with -1 both, on two outputs. Tags stay in their places. A last symbol
/// without a partner is paired with 0.
class alamouti_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<alamouti_encoder>;
    static sptr make(int column = -1);
};

/// A group's bursts of mapped symbols in; the column of the tag's sender out.
class stbc_encoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<stbc_encoder>;
    static sptr make();
};

/// Passes every symbol of a group's burst on, and sets each sender's gain and offset in the tag.
/// The port "feedback" gives conference messages from `node`, with the offsets that it is sure of.
class multi_offset_estimator : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<multi_offset_estimator>;
    static sptr make(alamouti::Estimator estimator = alamouti::Estimator::joint_ml, int node = 0);

    virtual void set_estimator(alamouti::Estimator estimator) = 0;

    /// Each sender's, as last seen well, in cycles per symbol.
    virtual std::vector<double> offsets() const = 0;
};

/// Every symbol of a group's burst in, with its paths; LLRs out. An optional second output gives
/// the symbols' estimates. With more than two senders, `ml` becomes `mmse`.
class stbc_decoder : virtual public gr::block
{
public:
    using sptr = std::shared_ptr<stbc_decoder>;
    static sptr make(dsp::StbcDetection detector = dsp::StbcDetection::ml);
};

} // namespace gr::coop
