#include "bounding/buckets/bucket_table.hpp"

#include <algorithm>

namespace rltasl {
namespace {

/// Packs those bits of `entry` that the mask has.
std::uint32_t extract_bits(std::uint32_t entry, std::uint32_t mask) {
    std::uint32_t packed = 0;
    for (std::uint32_t bit = 1; mask != 0; mask &= mask - 1, bit *= 2) {
        if ((entry & mask & -mask) != 0) packed |= bit;
    }
    return packed;
}

/// The values of a multilinear polynomial on all corners. The products are sorted by their masks,
/// which differ only in the bits of an index.
void tabulate(std::span<const BucketContents::Product> products, std::span<double> values) {
    const std::size_t half = values.size() / 2;
    if (products.empty() || (products.back().mask & (values.size() - 1)) == 0) {
        std::ranges::fill(values, products.empty() ? 0 : products[0].coefficient);
        return;
    }
    const auto with_top = std::ranges::partition_point(
        products,
        [&](const BucketContents::Product& product) { return (product.mask & half) == 0; });
    tabulate({products.begin(), with_top}, values.first(half));
    tabulate({with_top, products.end()}, values.last(half));
    for (std::size_t k = 0; k < half; ++k) values[half + k] += values[k];
}

/// The polynomial in the low bits that is left once the others are those of `first`. The products
/// are sorted by their low bits.
void restrict_to_block(std::span<const BucketContents::Product> products, std::uint32_t first,
                       std::uint32_t low, std::vector<BucketContents::Product>& left) {
    left.clear();
    for (const auto& [mask, coefficient] : products) {
        if ((mask & ~low & ~first) != 0) continue;
        if (left.empty() || left.back().mask != (mask & low)) left.push_back({mask & low, 0});
        left.back().coefficient += coefficient;
    }
}

}  // namespace

Choices minimise_bucket(const BucketContents& contents, std::span<double> minima,
                        const Deadline& deadline) {
    constexpr std::size_t kFitsTheCache = 2048;  // Two blocks of doubles take 32 KiB.
    const auto block = static_cast<std::uint32_t>(std::min(minima.size(), kFitsTheCache));
    std::vector<BucketContents::Product> terms = contents.terms;
    std::ranges::stable_sort(
        terms, {}, [&](const BucketContents::Product& p) { return p.mask & (block - 1); });
    std::vector<std::vector<std::uint32_t>> offsets;
    for (const BucketContents::Table& table : contents.tables) {
        std::vector<std::uint32_t>& own = offsets.emplace_back(block);
        for (std::uint32_t bit = 1; bit < block; bit *= 2) {
            const std::uint32_t step = 2 * extract_bits(bit, table.mask);
            for (std::uint32_t k = 0; k < bit; ++k) own[bit + k] = own[k] + step;
        }
    }

    Choices choices{std::vector<std::uint8_t>((minima.size() + 7) / 8)};
    std::vector<BucketContents::Product> left;
    std::vector<double> if_one(block);
    for (std::uint32_t first = 0; first < minima.size(); first += block) {
        constexpr std::uint32_t kCheckEvery = 256;  // In blocks: half a million entries.
        if (first / block % kCheckEvery == kCheckEvery - 1 && deadline.reached()) break;
        restrict_to_block(terms, first, block - 1, left);
        tabulate(left, if_one);
        const std::span<double> if_zero = minima.subspan(first, block);
        std::ranges::fill(if_zero, 0);
        for (std::size_t t = 0; t < offsets.size(); ++t) {
            const auto& [mask, values] = contents.tables[t];
            const double* pairs = &values[std::size_t{2} * extract_bits(first, mask)];
            for (std::uint32_t k = 0; k < block; ++k) {
                if_zero[k] += pairs[offsets[t][k]];
                if_one[k] += pairs[offsets[t][k] + 1];
            }
        }
        for (std::uint32_t byte = 0; byte < block; byte += 8) {
            unsigned bits = 0;
            for (std::uint32_t k = byte + std::min(block, 8U); k-- > byte;) {
                bits = 2 * bits + (if_one[k] < if_zero[k] ? 1 : 0);
            }
            choices.bits[(first + byte) / 8] = static_cast<std::uint8_t>(bits);
        }
        for (std::uint32_t k = 0; k < block; ++k) if_zero[k] = std::min(if_zero[k], if_one[k]);
    }
    return choices;
}

}  // namespace rltasl
