#include "rlt/taylor_shift.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace rltasl {
namespace {

void sort_without_repeats(std::vector<ColumnId>& columns) {
    std::sort(columns.begin(), columns.end());
    columns.erase(std::unique(columns.begin(), columns.end()), columns.end());
}

std::vector<ColumnId> with_divisors(const Lifting& lifting, std::vector<ColumnId> columns) {
    columns.push_back(Lifting::kConstant);
    sort_without_repeats(columns);
    for (std::vector<ColumnId> fresh = columns; !fresh.empty();) {
        std::vector<ColumnId> missing;
        for (const ColumnId column : fresh) {
            for (const Lifting::Factor& factor : lifting.factors(column)) {
                if (!std::ranges::binary_search(columns, factor.rest)) {
                    missing.push_back(factor.rest);
                }
            }
        }
        sort_without_repeats(missing);
        const auto middle = columns.insert(columns.end(), missing.begin(), missing.end());
        std::inplace_merge(columns.begin(), middle, columns.end());
        fresh = std::move(missing);
    }
    return columns;
}

}  // namespace

TaylorShift::TaylorShift(const Lifting& lifting, std::vector<ColumnId> columns)
    : columns_(with_divisors(lifting, std::move(columns))) {
    // Pass p of Horner's rule runs from the highest power of a variable down to its p-th.
    std::vector<std::pair<int, Step>> passes;
    for (int from = static_cast<int>(columns_.size()) - 1; from > 0; --from) {
        for (const auto& [variable, exponent, rest] : lifting.factors(columns_[from])) {
            const Step step{variable, from, position(rest)};
            for (int pass = 0; pass < exponent; ++pass) passes.emplace_back(pass, step);
        }
    }
    std::ranges::stable_sort(passes, {}, [](const auto& entry) {
        return std::tuple(entry.second.variable, entry.first);
    });
    steps_.reserve(passes.size());
    for (const auto& entry : passes) steps_.push_back(entry.second);
}

int TaylorShift::position(ColumnId column) const {
    // The first columns are often all there.
    if (index(column) < std::ssize(columns_) && columns_[index(column)] == column) {
        return index(column);
    }
    return static_cast<int>(std::ranges::lower_bound(columns_, column) - columns_.begin());
}

void TaylorShift::apply(const Frame& frame, std::span<double> coefficients) const {
    for (const auto& [variable, from, to] : steps_) {
        coefficients[to] += frame[variable].offset * coefficients[from];
    }
    for (std::size_t k = 0; k < columns_.size(); ++k) coefficients[k] *= frame.scale(columns_[k]);
}

void TaylorShift::apply(const Lifting& lifting, const Frame& frame,
                        std::span<Ball> coefficients) const {
    for (const auto& [variable, from, to] : steps_) {
        const double offset = frame[variable].offset;
        if (offset != 0) coefficients[to] = coefficients[to] + offset * coefficients[from];
    }
    for (std::size_t k = 0; k < columns_.size(); ++k) {
        for (const VariableId j : lifting.monomial(columns_[k])) {
            if (frame[j].scale != 1) coefficients[k] = frame[j].scale * coefficients[k];
        }
    }
}

void TaylorShift::apply_adjoint(const Frame& frame, std::span<double> values) const {
    for (std::size_t k = 0; k < columns_.size(); ++k) values[k] *= frame.scale(columns_[k]);
    for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
        values[step->from] += frame[step->variable].offset * values[step->to];
    }
}

}  // namespace rltasl
