#include "bounding/buckets/bucket_elimination.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "bounding/buckets/bucket_table.hpp"

namespace rltasl {
namespace {

/// The places of `members` among the neighbours, as bits. The bucket's own variable has none.
std::uint32_t mask_in(const Bucket& bucket, const auto& members) {
    std::uint32_t mask = 0;
    for (const VariableId j : members) {
        if (j == bucket.variable) continue;
        mask |= 1U << (std::ranges::find(bucket.neighbours, j) - bucket.neighbours.begin());
    }
    return mask;
}

}  // namespace

std::optional<BucketElimination> BucketElimination::plan(const Model& model, double bytes,
                                                         const Deadline& deadline) {
    constexpr int kWidest = 25;  // A table of 2²⁵ doubles takes 256 MiB.
    const auto is_binary = [](const Variable& x) {
        return x.is_integer && x.bounds == Interval{0, 1};
    };
    if (!model.constraints.empty() || !model.relations.empty() || model.variables.empty() ||
        !std::ranges::all_of(model.variables, is_binary)) {
        return std::nullopt;
    }
    auto buckets =
        elimination_order(scopes_of(model.objective), model.variables.size(), kWidest, deadline);
    if (!buckets) return std::nullopt;
    BucketElimination elimination(model.objective, std::move(*buckets));
    if (elimination.bytes() > bytes) return std::nullopt;
    return elimination;
}

BucketElimination::BucketElimination(const Polynomial& objective, std::vector<Bucket> buckets)
    : objective_(&objective), buckets_(std::move(buckets)), turns_(std::ssize(buckets_)) {
    for (int turn = 0; turn < turns_.size(); ++turn) turns_[buckets_[turn].variable] = turn;
    for (Bucket& bucket : buckets_) {
        std::ranges::sort(bucket.neighbours, {}, [&](VariableId j) { return turns_[j]; });
    }
}

Work BucketElimination::work() const {
    // Estimates: an entry takes a few additions, and a bucket some allocations.
    constexpr Work kWorkPerEntry = 2e-3;
    constexpr Work kWorkPerBucket = 5;
    return kWorkPerEntry * table_entries(buckets_) + kWorkPerBucket * turns_.size();
}

/// A table lives until the turn of its first neighbour. Its choices, a bit each, live to the end.
double BucketElimination::bytes() const {
    std::vector<double> freed(buckets_.size());
    double live = 0;
    double peak = 0;
    for (std::size_t turn = 0; turn < buckets_.size(); ++turn) {
        const std::vector<VariableId>& neighbours = buckets_[turn].neighbours;
        const double size = std::ldexp(sizeof(double), static_cast<int>(neighbours.size()));
        peak = std::max(peak, live + size);
        live += size - freed[turn];
        if (!neighbours.empty()) freed[turns_[neighbours.front()]] += size;
    }
    return 2 * peak + table_entries(buckets_) / 8;
}

std::optional<BucketElimination::Minimum> BucketElimination::run(const Deadline& deadline) const {
    std::vector<BucketContents> contents(buckets_.size());
    double magnitude = 0;
    for (const auto& [coefficient, monomial] : objective_->terms()) {
        magnitude += std::abs(coefficient);
        if (monomial.degree() == 0) continue;
        const int turn =
            turns_[std::ranges::min(monomial, {}, [&](VariableId j) { return turns_[j]; })];
        contents[turn].terms.push_back({mask_in(buckets_[turn], monomial), coefficient});
    }
    if (!std::isfinite(2 * magnitude)) return std::nullopt;

    double minimum = objective_->constant();
    std::vector<Choices> choices;
    std::vector<double> spare;  // Fresh memory costs as much as the arithmetic.
    for (std::size_t turn = 0; turn < buckets_.size(); ++turn) {
        const std::vector<VariableId>& neighbours = buckets_[turn].neighbours;
        const std::size_t size = std::size_t{1} << neighbours.size();
        std::vector<double> table;
        if (size <= spare.capacity() && spare.capacity() <= 2 * size) table.swap(spare);
        table.resize(size);
        BucketContents own = std::move(contents[turn]);
        choices.push_back(minimise_bucket(own, table, deadline));
        if (deadline.reached()) return std::nullopt;
        for (BucketContents::Table& used : own.tables) {
            constexpr std::size_t kSmallTable = 1024;  // The allocator recycles these by itself.
            if (2 * used.values.size() >= size && used.values.size() > kSmallTable)
                spare.swap(used.values);
        }
        if (neighbours.empty()) {
            minimum += table[0];
        } else {
            const int next = turns_[neighbours.front()];
            contents[next].tables.push_back(
                {mask_in(buckets_[next], neighbours), std::move(table)});
        }
    }

    Point point(turns_.size());
    for (int turn = turns_.size() - 1; turn >= 0; --turn) {
        const auto& [variable, neighbours] = buckets_[turn];
        std::size_t entry = 0;
        for (std::size_t k = 0; k < neighbours.size(); ++k) {
            entry |= static_cast<std::size_t>(point[neighbours[k]]) << k;
        }
        point[variable] = choices[turn][entry];
    }
    // Each entry is a sum of some of the coefficients, in some order.
    const Inexactness& inexactness = objective_->inexactness();
    const double error =
        (objective_->size() * kEpsilon + inexactness.relative) * magnitude + inexactness.absolute;
    return Minimum{std::move(point), round_down(minimum - error)};
}

}  // namespace rltasl
