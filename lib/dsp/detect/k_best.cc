// SPDX-License-Identifier: GPL-3.0-or-later
// The real and imaginary parts of the symbols are the levels of a tree. With L L' = G + I, the cost
// of x is |L'x - inverse(L) z|^2 - |x|^2, and the I keeps that defined with too few antennas.
#include "dsp/detect/searches.h"

#include <Eigen/Cholesky>
#include <algorithm>
#include <bit>

namespace gr::coop::dsp::search {
namespace {

constexpr int most_levels = 2 * max_antennas;
using Matrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, most_levels, most_levels>;
using Vector = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, most_levels, 1>;

/// The order in which parts are decided, from the last, and the triangular factor in that order.
struct Tree {
    explicit Tree(const Linear& linear) : size(2 * static_cast<int>(linear.streams))
    {
        Matrix gram(size, size);
        for (int n = 0; n < size * size; ++n) {
            const int row = n / size, column = n % size;
            const Complex entry = linear.gram[row / 2][column / 2];
            gram(row, column) = row % 2 == column % 2 ? entry.real()
                                : row % 2 == 1        ? entry.imag()
                                                      : -entry.imag();
        }
        gram.diagonal().array() += 1 + 1e-6 * gram.diagonal().maxCoeff();
        loading = 1 + 1e-6 * (gram.diagonal().maxCoeff() - 1);
        for (int n = 0; n < size; ++n) {
            order[n] = n;
        }
        // The part that is best known while the others are unknown goes first.
        for (int left = size; left > 1; --left) {
            Eigen::Index best = 0;
            Matrix(gram.topLeftCorner(left, left))
                .llt()
                .solve(Matrix(Matrix::Identity(left, left)))
                .diagonal()
                .minCoeff(&best);
            gram.row(best).swap(gram.row(left - 1));
            gram.col(best).swap(gram.col(left - 1));
            std::swap(order[best], order[left - 1]);
        }
        lower = gram.llt().matrixL();
    }

    int size;
    double loading;
    std::array<int, most_levels> order{};
    Matrix lower;
};

struct Node {
    float cost;
    std::uint32_t label;                   ///< the bits so far, in their places
    std::array<float, most_levels> target; ///< of the levels still to come
};

class List
{
public:
    List(const Linear& linear, std::size_t size)
        : linear_(linear), tree_(linear), size_(size),
          each_(bits_per_symbol(linear.modulation) / 2), bits_(linear.bits())
    {
        for (std::size_t label = 0; label < 1U << each_; ++label) {
            levels_.push_back(constellation(linear.modulation)[label].imag());
        }
    }

    void detect(std::size_t period, const float* priors, float* llrs)
    {
        const ChannelRow matched = linear_.matched(period);
        Vector target(tree_.size);
        for (int n = 0; n < tree_.size; ++n) {
            target(n) = as_floats(matched)[tree_.order[n]];
        }
        tree_.lower.triangularView<Eigen::Lower>().solveInPlace(target);
        std::fill_n(llrs, bits_, 0);
        if (!(target.norm() < 1e15)) {
            return;
        }
        nodes_.assign(1, {});
        std::copy_n(target.data(), tree_.size, nodes_[0].target.begin());
        for (int level = tree_.size - 1; level >= 0; --level) {
            descend(level, priors);
        }
        conclude(priors, llrs);
    }

private:
    /// The last level keeps all the children, which cost nothing more.
    void descend(int level, const float* priors)
    {
        const std::size_t first_bit = tree_.order[level] * each_;
        const auto pivot = static_cast<float>(tree_.lower(level, level));
        children_.clear();
        for (std::uint32_t label = 0; label < levels_.size(); ++label) {
            // Each part of the cost is kept above 0, where floats sort as integers do.
            auto own = static_cast<float>(tree_.loading) * (2 - levels_[label] * levels_[label]);
            for (std::size_t b = 0; b < each_ && priors != nullptr; ++b) {
                own += std::max(0.0F, ((label >> (each_ - 1 - b) & 1) != 0 ? 1.0F : -1.0F) *
                                          priors[first_bit + b]);
            }
            for (std::uint32_t parent = 0; parent < nodes_.size(); ++parent) {
                const float error = nodes_[parent].target[level] - pivot * levels_[label];
                const auto cost =
                    std::bit_cast<std::uint32_t>(nodes_[parent].cost + error * error + own);
                children_.push_back(std::uint64_t{cost} << 32 | parent << 3 | label);
            }
        }
        if (children_.size() > size_ && level > 0) {
            std::ranges::nth_element(children_,
                                     children_.begin() + static_cast<std::ptrdiff_t>(size_));
            children_.resize(size_);
        }
        std::array<float, most_levels> column{};
        for (int n = 0; n < level; ++n) {
            column[n] = static_cast<float>(tree_.lower(level, n));
        }
        parents_.swap(nodes_);
        nodes_.clear();
        for (const std::uint64_t child : children_) {
            Node node = parents_[static_cast<std::uint32_t>(child) >> 3];
            node.cost = std::bit_cast<float>(static_cast<std::uint32_t>(child >> 32));
            node.label |= (child & 7) << (bits_ - each_ - first_bit);
            for (int n = 0; n < most_levels; ++n) {
                node.target[n] -= column[n] * levels_[child & 7];
            }
            nodes_.push_back(node);
        }
    }

    /// What the list has lost is no better than about its worst parent, and may be no worse.
    void conclude(const float* priors, float* llrs) const
    {
        const Node& best = *std::ranges::min_element(nodes_, {}, &Node::cost);
        std::array<float, 6 * max_antennas> rivals;
        const float floor = std::ranges::min(parents_, {}, &Node::cost).cost;
        const bool whole = parents_.size() < size_ || parents_.size() << each_ == std::size_t{1}
                                                                                      << bits_;
        rivals.fill(whole ? 1e30F
                          : best.cost + 1 +
                                1.3F * (std::ranges::max(parents_, {}, &Node::cost).cost - floor));
        for (const Node& node : nodes_) {
            for (std::uint32_t differs = node.label ^ best.label; differs != 0;
                 differs &= differs - 1) {
                float& rival = rivals[std::countr_zero(differs)];
                rival = std::min(rival, node.cost);
            }
        }
        for (std::size_t bit = 0; bit < bits_; ++bit) {
            const float sign = (best.label >> (bits_ - 1 - bit) & 1) != 0 ? -1 : 1;
            llrs[bit] = sign * (rivals[bits_ - 1 - bit] - best.cost);
            if (priors != nullptr) {
                // A prior that is surer than the list can show says nothing against the decision.
                const float extrinsic = llrs[bit] - priors[bit];
                const bool shown = std::ranges::any_of(
                    nodes_, [&](const Node& node) { return node.cost == rivals[bits_ - 1 - bit]; });
                llrs[bit] = shown || sign * extrinsic > 0 ? extrinsic : 0;
            }
        }
    }

    const Linear& linear_;
    Tree tree_;
    std::size_t size_;
    std::size_t each_; ///< bits of a level
    std::size_t bits_;
    std::vector<float> levels_;
    std::vector<Node> nodes_;
    std::vector<Node> parents_;
    std::vector<std::uint64_t> children_;
};

} // namespace

void keep_best(const Linear& linear, std::size_t list_size, std::size_t first,
               std::span<const float> priors, std::span<float> llrs)
{
    List list(linear, list_size);
    for (std::size_t n = 0; n < llrs.size(); n += linear.bits()) {
        list.detect(first++, priors.empty() ? nullptr : &priors[n], &llrs[n]);
    }
}

} // namespace gr::coop::dsp::search
