// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/dsp/quantize/lbg.h>

namespace gr::coop::dsp {

/// The stages of a tree-structured vector quantiser (TSVQ), for points rotated into the first
/// sector. C1, C2 and C3 are the names of the stages' bits in Jiang et al.
struct TsvqTree {
    int sector_bits = 0; ///< C1
    int middle_bits = 0; ///< C2
    int final_bits = 0;  ///< C3
    TsvqSplit split = TsvqSplit::polar;
    std::vector<std::int32_t> thresholds; ///< of group g at depth d: at 2^d + g
    std::vector<GridPoint> codewords;     ///< of group g: from g 2^C3

    /// Rotates the point into the first sector, and returns the sector that it came from.
    unsigned fold(GridPoint& point) const;

    bool splits_by_phase(int depth) const { return split == TsvqSplit::polar && depth % 2 == 1; }

    /// What a split compares with its threshold: the squared magnitude, or a measure of phase.
    std::int32_t key(GridPoint folded, int depth) const;

    void search(std::span<const GridPoint> points, std::span<Index> indices) const;
};

/// The tree-structured quantiser of Jiang et al. An index is, from its highest bit down:
///  - C1 = 2 bits for the quadrant, since the constellation looks the same in each (1 bit for the
///    half-plane with BPSK, or when there is only one bit);
///  - C2 bits for a group, found by thresholds that halve the training points;
///  - the remaining C3 bits for the nearest of that group's LBG codewords.
///
/// Where a receiver hears a few clean points, one on a boundary has its codeword on one side only.
/// So there, unless it is `as_in_paper`, a sample that is far from its codeword gets the nearest of
/// all.
class TsvqQuantizer : public VectorQuantizer
{
public:
    explicit TsvqQuantizer(int bits, int middle_bits = 1, TsvqSplit split = TsvqSplit::polar,
                           bool as_in_paper = false);

    void design(const SignalModel& model) override;

    /// Takes the points to have fourfold symmetry.
    void train(std::span<const Complex> points) override;

    Operations search_operations() const override;

private:
    void search(std::span<const GridPoint> points, std::span<Index> indices) const override;
    void share_bits(int sector_bits);
    void design_on_training_set();
    void grow(std::span<GridPoint> points, int depth, std::size_t group);

    void find_stray_distance(const SignalModel& model);

    int bits_;
    int middle_bits_;
    bool as_in_paper_;
    TsvqTree tree_;
    std::vector<std::int32_t> keys_;
    std::vector<GridPoint> upper_half_;
    int stray_ = 0;                  ///< the squared distance that is far, or 0 if none is
    std::vector<GridPoint> all_;     ///< the whole codebook
    std::vector<Index> assignments_; ///< of the training points
};

} // namespace gr::coop::dsp
