// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

// What MimoDetector shares with its two searches.
#include <gnuradio/coop/dsp/detect/mimo_detector.h>
#include <gnuradio/coop/dsp/quantize/modulo.h>

#include <vector>

namespace gr::coop::dsp::search {

/// With z = H'Wy and G = H'WH for the antennas that give samples, a vector's cost is x'Gx - 2 Re
/// x'z.
struct Linear {
    Modulation modulation{};
    std::size_t streams = 0;
    std::vector<Observation> antennas;
    std::array<ChannelRow, max_antennas> gram{};

    ChannelRow matched(std::size_t period) const; ///< z
    std::size_t bits() const { return streams * bits_per_symbol(modulation); }
};

/// For one vector, -ln of the chance of each cell on one axis.
struct alignas(64) CellCosts {
    std::array<float, 16> of;
};

/// The streams fall into two groups, and each pair of the groups' vectors is tried.
struct Exhaustive {
    struct Candidate {
        std::array<Complex, 2> minus_twice; ///< its symbols
        float energy;
    };
    struct Group {
        std::size_t first_stream = 0;
        std::size_t streams = 0;
        std::vector<Candidate> candidates; ///< by label
    };
    struct Axis {
        const float* cells; ///< of each period, two floats apart
        std::size_t levels;
    };

    std::array<Group, 2> groups;
    std::vector<float> cross; ///< the rest of x'Gx, for each pair
    std::vector<Axis> axes;
    std::vector<CellCosts> costs; ///< by pair and then axis; the first axis has `cross` added
};

void try_all(const Linear& linear, const Exhaustive& search, std::size_t first,
             std::span<const float> priors, std::span<float> llrs);

/// For square QAM.
void keep_best(const Linear& linear, std::size_t list_size, std::size_t first,
               std::span<const float> priors, std::span<float> llrs);

} // namespace gr::coop::dsp::search
