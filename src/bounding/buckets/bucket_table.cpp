#include "bounding/buckets/bucket_table.hpp"

#include <algorithm>
#include <array>
#include <cstring>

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

/// The entries whose choices fill a byte.
constexpr std::uint32_t kOctet = 8;

/// Where the entries of a bucket's block are in one of its tables.
struct Reader {
    Reader(const BucketContents::Table& table, std::uint32_t block)
        : starts((block + kOctet - 1) / kOctet) {
        for (std::uint32_t k = 0; k < kOctet; ++k) offsets[k] = 2 * extract_bits(k, table.mask);
        for (std::uint32_t bit = 1; bit < starts.size(); bit *= 2) {
            const std::uint32_t step = 2 * extract_bits(bit * kOctet, table.mask);
            for (std::uint32_t k = 0; k < bit; ++k) starts[bit + k] = starts[k] + step;
        }
    }

    const double* values = nullptr;               ///< Of the present block.
    std::vector<std::uint32_t> starts;            ///< Of each octet.
    std::array<std::uint32_t, kOctet> offsets{};  ///< Within an octet.
};

/// Writes the minima of one octet, and returns its choices. `if_one` has the values of the terms.
std::uint8_t minimise_octet(std::span<const Reader> readers, std::uint32_t octet,
                            const double* if_one, double* minima) {
    using Two = double __attribute__((vector_size(2 * sizeof(double))));
    using TwoMasks = decltype(Two{} < Two{});
    const auto load = [](const double* from) { return Two{from[0], from[1]}; };
    Two sums[kOctet] = {};  // For x = 0 and x = 1.
    for (const Reader& reader : readers) {
        const double* values = reader.values + reader.starts[octet];
        for (std::uint32_t k = 0; k < kOctet; ++k) sums[k] += load(values + reader.offsets[k]);
    }
    TwoMasks bits{};
    for (std::uint32_t k = 0; k < kOctet; k += 2) {
        const Two zero{sums[k][0], sums[k + 1][0]};
        const Two one = Two{sums[k][1], sums[k + 1][1]} + load(if_one + k);
        bits |= (one < zero) & TwoMasks{1 << k, 2 << k};
        const Two least = zero < one ? zero : one;
        std::memcpy(minima + k, &least, sizeof least);
    }
    return static_cast<std::uint8_t>(bits[0] | bits[1]);
}

}  // namespace

Choices minimise_bucket(const BucketContents& contents, std::span<double> minima,
                        const Deadline& deadline) {
    constexpr std::size_t kFitsTheCache = 2048;  // A block of doubles takes 16 KiB.
    const auto block = static_cast<std::uint32_t>(std::min(minima.size(), kFitsTheCache));
    std::vector<BucketContents::Product> terms = contents.terms;
    std::ranges::stable_sort(
        terms, {}, [&](const BucketContents::Product& p) { return p.mask & (block - 1); });
    std::vector<Reader> readers;
    readers.reserve(contents.tables.size());
    for (const BucketContents::Table& table : contents.tables) readers.emplace_back(table, block);

    Choices choices{std::vector<std::uint8_t>((minima.size() + kOctet - 1) / kOctet)};
    std::vector<BucketContents::Product> left;
    std::vector<double> if_one(std::max(block, kOctet));
    std::array<double, kOctet> padded{};  // For a bucket of fewer entries.
    double* const out = block < kOctet ? padded.data() : minima.data();
    for (std::uint32_t first = 0; first < minima.size(); first += block) {
        constexpr std::uint32_t kCheckEvery = 256;  // In blocks: half a million entries.
        if (first / block % kCheckEvery == kCheckEvery - 1 && deadline.reached()) break;
        restrict_to_block(terms, first, block - 1, left);
        tabulate(left, std::span(if_one).first(block));
        for (std::size_t t = 0; t < readers.size(); ++t) {
            const auto& [mask, values] = contents.tables[t];
            readers[t].values = &values[std::size_t{2} * extract_bits(first, mask)];
        }
        for (std::uint32_t k = 0; k < block; k += kOctet) {
            choices.bits[(first + k) / kOctet] =
                minimise_octet(readers, k / kOctet, &if_one[k], out + first + k);
        }
    }
    if (block < kOctet) std::copy_n(padded.begin(), block, minima.begin());
    return choices;
}

}  // namespace rltasl
