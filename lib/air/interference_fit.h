// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "air/beliefs.h"

namespace gr::coop::air {

/// Finds the covariance of the receivers' noise in each part of a burst, and whitens for it. That
/// weighs each symbol by the noise that it has, and cancels an interferer that several hear.
///
/// A burst is cut into regions of neighbouring columns, and each region into patches in time. A
/// patch has its region's covariance, unless something hit it.
class InterferenceFit
{
public:
    /// From the samples' own covariance, less most of the signal's. That shows an interferer which
    /// is too strong for any decision to be right. False if the receivers share none.
    bool fit_blindly(const Format& format, std::span<const Branch> branches);

    /// From what is left of the samples beside `beliefs`. False if that is the noise which the
    /// receivers reported.
    bool fit(const Format& format, std::span<const Branch> branches, const Beliefs& beliefs);

    /// The branches of the last fit, which must still be there, with independent noise.
    std::span<const Branch> whitened();

private:
    static constexpr std::size_t most = dsp::max_receive_antennas;

    /// Sums over some periods. A matrix is the lower triangle, row by row.
    struct Patch {
        float periods = 0;
        std::array<float, most> reported{}; ///< the noise
        std::array<Complex, most*(most + 1) / 2> matrix{};

        Complex& at(std::size_t row, std::size_t column)
        {
            return matrix[row * (row + 1) / 2 + column];
        }
        Complex at(std::size_t row, std::size_t column) const
        {
            return matrix[row * (row + 1) / 2 + column];
        }
        void add(const Patch& other, float weight, std::size_t size);
    };

    bool lay_out(const Format& format, std::span<const Branch> branches);
    /// Calls work(patch, run) for the runs, cut where a patch ends.
    template <class Work>
    void for_each_piece(Work work) const;
    void add_channel(const Run& run, float weight, Patch& patch) const;
    void add_samples(std::span<const Complex> values, Patch& patch) const;
    void add_periods(const Run& run, Patch& patch) const;
    float excess(const Patch& patch) const;
    bool factor(Patch& patch) const;

    Format format_{.frames = 0};
    std::span<const Branch> branches_;
    std::vector<std::size_t> linear_; ///< the branches that are not modulo cells
    std::size_t regions_ = 0;
    std::size_t rows_ = 0; ///< patches in a region
    /// The runs of periods that lie in one patch: the end of each, and that patch.
    std::vector<std::pair<std::size_t, std::size_t>> pieces_;
    std::vector<Patch> patches_;
    std::vector<Patch> signals_;
    std::vector<float> excesses_;
    std::vector<Branch> white_;
    std::array<std::vector<Complex>, most> samples_;
};

} // namespace gr::coop::air
