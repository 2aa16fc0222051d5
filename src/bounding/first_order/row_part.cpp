#include "bounding/first_order/row_part.hpp"

#include <algorithm>
#include <utility>

#include "model/feasibility.hpp"
#include "structure/two_valued_rows.hpp"

namespace rltasl {
namespace {

/// An indexed entry costs about as much as a vector of eight dense ones.
constexpr int kSparseEntryCost = 8;

void add_row(int i, double weight, const ModelFacts& facts, Combination& combination) {
    const auto equation = facts.equations.find(i);
    combination.rows.emplace_back(
        equation == facts.equations.end() ? facts.rows[i] : equation->second[weight > 0 ? 0 : 1],
        weight);
}

}  // namespace

RowPart::RowPart(const LiftedModel& lifted, const Layout& layout, const Kernels& kernels)
    : layout_(layout), kernels_(kernels), system_(kernels), scratch_(layout.width) {
    const auto is_nonlinear = lifted.model.nonlinear_variables();
    for (std::size_t i = 0; i < lifted.rows.size(); ++i) {
        const Constraint& row = lifted.model.constraints[i];
        const auto equation = as_quadratic_equation(lifted.model, row, is_nonlinear);
        const LiftedPolynomial& body =
            equation ? equations_.emplace_back(lifted.lifting, equation->body) : lifted.rows[i];
        const int span = padded(index(body.columns().back()) + 1);
        const bool is_dense = span <= kSparseEntryCost * body.size();
        rows_.push_back({&body,
                         equation ? equation->sides : row.sides,
                         {},
                         Floats(is_dense ? span : body.size()),
                         is_dense,
                         {}});
    }
}

bool RowPart::prepare(const Frame& frame, std::span<float> t) {
    active_.clear();
    entries_ = 0;
    for (int i = 0; i < std::ssize(rows_); ++i) {
        const Verdict verdict = rewrite(frame, i);
        if (verdict == Verdict::kInfeasible) return false;
        if (verdict == Verdict::kRedundant) {
            t[i] = 0;
            continue;
        }
        active_.push_back(i);
        entries_ +=
            static_cast<int>(rows_[i].values.size()) * (rows_[i].is_dense ? 1 : kSparseEntryCost);
    }
    group_active_rows();
    return true;
}

void RowPart::group_active_rows() {
    active_values_.clear();
    groups_.clear();
    const Row* last = nullptr;
    for (int k = 0; k < active_count(); ++k) {
        const Row& row = rows_[active_[k]];
        active_values_.push_back(row.values.data());
        const bool is_alike = last != nullptr && last->is_dense && row.is_dense &&
                              last->values.size() == row.values.size();
        if (!is_alike) groups_.push_back({k, 0});
        ++groups_.back().count;
        last = &row;
    }
}

RowPart::Verdict RowPart::rewrite(const Frame& frame, int i) {
    Row& row = rows_[i];
    const Interval sides = row.model_sides;
    const double error =
        row.body->rewrite(frame, row.exact) + data_error(sides, row.body->inexactness());
    double constant = 0;
    double squared_norm = 0;
    Interval range{0, 0};
    for (std::size_t k = 0; k < row.exact.size(); ++k) {
        const int column = index(row.body->columns()[k]);
        if (layout_.fixed[column] == 1) constant += std::exchange(row.exact[k], 0);
        const double coefficient = row.exact[k];
        squared_norm += coefficient * coefficient * layout_.inverse[column];
        range.lower += std::min(coefficient, coefficient * layout_.lower[column]);
        range.upper += std::max(coefficient, coefficient * layout_.lower[column]);
    }
    if (!std::isfinite(squared_norm + error + constant)) return Verdict::kRedundant;

    constexpr double kRounding = 1e-12;  // Of the sums above: some thousands of ulps.
    const double margin = error + kRounding * range.width();
    row.sides = sides - outward(constant - margin, constant + margin);
    if (intersection(range, row.sides).is_empty()) {
        violated_ = {i, range.upper < row.sides.lower ? 1 : -1};
        return Verdict::kInfeasible;
    }
    if (intersection(range, row.sides) == range || squared_norm == 0) return Verdict::kRedundant;

    constexpr double kRowLength = 1.5;  // Took the fewest iterations on the dense sets.
    const double scale = kRowLength / std::sqrt(squared_norm);
    row.scale = scale;
    row.sides = scale * row.sides;
    for (std::size_t k = 0; k < row.exact.size(); ++k) {
        row.exact[k] *= scale;
        row.values[row.is_dense ? index(row.body->columns()[k]) : k] =
            static_cast<float>(row.exact[k]);
    }
    return Verdict::kActive;
}

void RowPart::multiply(const Floats& x, int count, float* products) const {
    for (const auto [first, length] : groups_) {
        if (first >= count) return;
        const Row& row = rows_[active_[first]];
        const int size = static_cast<int>(row.values.size());
        if (row.is_dense) {
            kernels_.dot_rows({size, std::min(length, count - first), &active_values_[first]},
                              x.data(), products + first);
            continue;
        }
        float sum = 0;
        for (int k = 1; k < size; ++k) sum += row.values[k] * x[index(row.body->columns()[k])];
        products[first] = sum;
    }
}

void RowPart::subtract(const Floats& factors, Floats& x) const {
    for (const auto [first, length] : groups_) {
        const Row& row = rows_[active_[first]];
        const int size = static_cast<int>(row.values.size());
        if (row.is_dense) {
            kernels_.subtract_rows({size, length, &active_values_[first]}, &factors[first],
                                   x.data());
            continue;
        }
        const float factor = factors[first];
        for (int k = 1; k < size; ++k) x[index(row.body->columns()[k])] -= factor * row.values[k];
    }
}

GramSystem::SparseRows RowPart::sparse_rows() const {
    constexpr double kNegligible = 1e-9;  // In a normalised row, this is lost in float.
    GramSystem::SparseRows matrix(active_count(), layout_.width);
    for (int i = 0; i < active_count(); ++i) {
        const Row& row = rows_[active_[i]];
        matrix.startVec(i);
        for (int k = 1; k < row.body->size(); ++k) {
            if (std::abs(row.exact[k]) < kNegligible) continue;
            matrix.insertBack(i, index(row.body->columns()[k])) = static_cast<float>(row.exact[k]);
        }
    }
    matrix.finalize();
    return matrix;
}

void RowPart::factorise(const Floats& inverse, const Deadline& deadline) {
    mu_.assign(padded(active_count()), 0);
    // In centred coordinates, the equations of two-valued rows seldom share a column.
    constexpr int kFewRows = 64;  // Up to here a dense factor is cheap anyway.
    if (active_count() > kFewRows && 2 * equations_.size() > rows_.size()) {
        system_.factorise_sparse(sparse_rows(), inverse);
        return;
    }
    const auto gram_row = [&](int i, Floats& entries) {
        const Row& row = rows_[active_[i]];
        std::ranges::fill(scratch_, 0.0F);
        const int size = static_cast<int>(row.values.size());
        if (row.is_dense) {
            for (int k = 0; k < size; ++k) scratch_[k] = row.values[k] * inverse[k];
        } else {
            for (int k = 1; k < size; ++k) {
                const int column = index(row.body->columns()[k]);
                scratch_[column] = row.values[k] * inverse[column];
            }
        }
        multiply(scratch_, i + 1, entries.data());
    };
    system_.factorise_dense(active_count(), gram_row, deadline);
}

double RowPart::factorisation_size() const {
    // A sparse factorisation costs as much as some steps, and a dense one a share of a step a row.
    constexpr double kStepsIfSparse = 10;
    constexpr double kStepsPerRow = 0.25;
    return size() * (system_.is_sparse() ? kStepsIfSparse : kStepsPerRow * active_count());
}

void RowPart::step(float relaxation, const Floats& inverse, std::span<float> t, Floats& z) {
    if (active_.empty()) return;
    const auto clamped = [&](int i) { return static_cast<float>(rows_[i].sides.clamp(t[i])); };
    multiply(z, active_count(), mu_.data());
    for (int k = 0; k < active_count(); ++k) mu_[k] -= 2 * clamped(active_[k]) - t[active_[k]];
    system_.solve(mu_);
    for (int k = 0; k < active_count(); ++k) {
        const int i = active_[k];
        t[i] += relaxation * (clamped(i) - t[i] + mu_[k]);  // Gz = 2w − t + μ.
    }
    std::ranges::fill(scratch_, 0.0F);
    subtract(mu_, scratch_);
    for (int k = 0; k < layout_.width; ++k) z[k] += inverse[k] * scratch_[k];
}

void RowPart::project(std::span<const float> t, std::span<float> w) const {
    std::ranges::copy(t, w.begin());
    for (const int i : active_) w[i] = static_cast<float>(rows_[i].sides.clamp(t[i]));
}

double RowPart::add_multipliers(std::span<const float> t, double step,
                                std::vector<double>& lagrangian) const {
    double mass = 0;
    for (const int i : active_) {
        const Row& row = rows_[i];
        const double side = row.sides.clamp(t[i]);
        const double y = step * (t[i] - side);
        if (y == 0) continue;
        lagrangian[0] -= y * side;
        double norm = std::abs(side);
        for (std::size_t k = 1; k < row.exact.size(); ++k) {
            lagrangian[index(row.body->columns()[k])] += y * row.exact[k];
            norm += std::abs(row.exact[k]);
        }
        mass += std::abs(y) * norm;
    }
    return mass;
}

void RowPart::add_rows(std::span<const float> t, double step, const ModelFacts& facts,
                       Combination& combination) const {
    for (const int i : active_) {
        const double y = step * (t[i] - rows_[i].sides.clamp(t[i]));
        if (y != 0) add_row(i, -y * rows_[i].scale, facts, combination);
    }
}

void RowPart::add_violated_row(const ModelFacts& facts, Combination& combination) const {
    add_row(violated_.first, violated_.second, facts, combination);
}

}  // namespace rltasl
