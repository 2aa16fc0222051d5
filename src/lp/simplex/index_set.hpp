#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

namespace rltasl::lp {

/// A set of indices as bits. Walking it in order takes the place of the depth-first search of a
/// sparse triangular solve, and costs little whether it is nearly empty or nearly full.
class IndexSet {
  public:
    /// Empties it, for indices below `size`.
    void reset(int size) { words_.assign((size + kBits - 1) / kBits, 0); }

    void insert(unsigned i) { words_[i / kBits] |= Word{1} << (i % kBits); }

    /// Visits the members in rising order.
    template <typename Visit>
    void for_each(Visit visit) const {
        for (int w = 0, count = static_cast<int>(words_.size()); w < count; ++w) {
            for (Word rest = words_[w]; rest != 0; rest &= rest - 1)
                visit(w * kBits + std::countr_zero(rest));
        }
    }

    /// Likewise for those that are also in `filter`, which is no larger, and with those that
    /// `visit` inserts further on.
    template <typename Visit>
    void for_each_in(const IndexSet& filter, Visit visit) const {
        for (int w = 0; w < std::ssize(filter.words_); ++w) {
            for (Word rest = words_[w] & filter.words_[w]; rest != 0;) {
                const int bit = std::countr_zero(rest);
                visit(w * kBits + bit);
                rest = words_[w] & filter.words_[w] & (~Word{1} << bit);
            }
        }
    }

    /// Removes and visits the members from `least` on, in falling order, with those that `visit`
    /// inserts below.
    template <typename Visit>
    void drain(int least, Visit visit) {
        for (int w = static_cast<int>(words_.size()) - 1; w >= least / kBits; --w) {
            while (words_[w] != 0) {
                const int bit = kBits - 1 - std::countl_zero(words_[w]);
                if (w * kBits + bit < least) return;
                words_[w] ^= Word{1} << bit;
                visit(w * kBits + bit);
            }
        }
    }

    void clear() { std::ranges::fill(words_, 0); }

  private:
    using Word = std::uint64_t;
    static constexpr int kBits = 64;

    std::vector<Word> words_;
};

/// Stands in for a set that would be so full that keeping it costs more than it saves.
struct AllIndices {
    int size;

    static void insert(int /*i*/) {}

    template <typename Visit>
    void for_each(Visit visit) const {
        for (int i = 0; i < size; ++i) visit(i);
    }

    template <typename Visit>
    static void for_each_in(const IndexSet& filter, Visit visit) {
        filter.for_each(visit);
    }

    template <typename Visit>
    void drain(int least, Visit visit) {
        for (int i = size - 1; i >= least; --i) visit(i);
        size = least;
    }
};

}  // namespace rltasl::lp
