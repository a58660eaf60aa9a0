// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/coop/air/burst.h>

#include "dsp/cosine_transform.h"

#include <map>

namespace gr::coop::air {

/// Puts a channel of many tiles into few bytes. docs/appendix/formats.md gives them.
///
/// A channel changes smoothly from tile to tile, so few terms of its cosine transform over columns
/// and rows matter. They are rounded so that their error is about 20 dB below the noise. Decoding
/// takes only exactly rounded arithmetic, so relay and destination get the same tiles on any CPU.
class TileCode
{
public:
    /// `periods` is empty, or has that of modulo cells for each tile.
    void encode(const Format& format, std::span<const dsp::Tile> tiles,
                std::span<const float> periods, std::vector<std::uint8_t>& bytes);

    /// Throws std::invalid_argument if the bytes are not the code of such a burst's tiles.
    void decode(const Format& format, std::span<const std::uint8_t> bytes,
                std::vector<dsp::Tile>& tiles, std::vector<float>& periods);

private:
    class Writer;
    class Reader;

    /// Calls each(n, value) with the place in field_ of each tile n.
    template <class Each>
    void for_each_tile(Each each);
    void put(float step, Writer& writer);
    void get(Reader& reader);
    std::span<const float> basis(std::size_t size, std::size_t term);

    // field_[row * columns_ + column] is the quantity in hand.
    std::size_t columns_ = 1;
    std::size_t rows_ = 1;
    bool regular_ =
        true; ///< Tiles of a user's own sizes need not be smooth, and are sent as they are.
    std::vector<Complex> field_;
    std::vector<Complex> line_;
    std::vector<float> parts_;
    std::vector<Complex> terms_;
    std::vector<std::pair<std::size_t, Complex>>
        sent_; ///< the terms that are not 0, with their places
    dsp::CosineTransform cosine_;
    std::map<std::size_t, std::vector<std::vector<float>>> bases_; ///< by size and by term
};

} // namespace gr::coop::air
