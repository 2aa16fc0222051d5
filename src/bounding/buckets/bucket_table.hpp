#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "support/deadline.hpp"

namespace rltasl {

/// All that depends on one binary x. A mask, or the index of an entry, has a bit for each of x's
/// neighbours.
struct BucketContents {
    /// coefficient·x times the neighbours in the mask.
    struct Product {
        std::uint32_t mask;
        double coefficient;
    };

    /// A function of x, which is the lowest bit of its index, and of the neighbours in the mask.
    struct Table {
        std::uint32_t mask;
        std::vector<double> values;
    };

    std::vector<Product> terms;
    std::vector<Table> tables;
};

/// The best x for each entry.
struct Choices {
    std::vector<std::uint8_t> bits;

    [[nodiscard]] int operator[](std::size_t entry) const {
        return bits[entry / 8] >> entry % 8 & 1;
    }
};

/// Writes the minimum over x of the contents' sum, for each value of the neighbours. It stops early
/// at the deadline.
[[nodiscard]] Choices minimise_bucket(const BucketContents& contents, std::span<double> minima,
                                      const Deadline& deadline);

}  // namespace rltasl
