#include "lp/condensed_engine.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace rltasl::lp {
namespace {

class CondensedEngine final : public Engine {
  public:
    explicit CondensedEngine(std::unique_ptr<Engine> inner) : inner_(std::move(inner)) {}

    void load(const Problem& problem) override {
        problem_ = problem;
        start_ = {};
        is_shown_ = false;
    }

    void append_rows(const Rows& rows, int first) override {
        for (int i = first; i < rows.size(); ++i) {
            for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
                problem_.rows.add_entry(rows.columns[k], rows.values[k]);
            }
            problem_.rows.finish_row(rows.lower[i], rows.upper[i]);
            if (is_shown_) show_row(problem_.rows.size() - 1);
        }
    }

    void set_column_bounds(int column, double lower, double upper) override {
        const bool shrinks = lower >= problem_.lower[column] && upper <= problem_.upper[column];
        if (is_shown_ && (!shrinks || places_[column] == kHidden)) set_basis(basis());
        problem_.lower[column] = lower;
        problem_.upper[column] = upper;
        if (is_shown_) inner_->set_column_bounds(places_[column], lower, upper);
    }

    void set_cost(std::span<const double> cost) override {
        std::ranges::copy(cost, problem_.cost.begin());
        if (!is_shown_) return;
        condense_cost();
        inner_->set_cost(shown_.cost);
    }

    [[nodiscard]] Basis basis() const override {
        Basis own = is_shown_ ? inner_->basis() : start_;
        if (!is_shown_ || own.columns.size() + own.rows.size() == 0) return own;
        Basis basis{std::vector(problem_.column_count(), BasisStatus::kAtLower),
                    std::vector(problem_.rows.size(), BasisStatus::kBasic)};
        for (std::size_t k = 0; k < own.columns.size(); ++k)
            basis.columns[columns_[k]] = own.columns[k];
        for (std::size_t k = 0; k < own.rows.size(); ++k) basis.rows[rows_[k]] = own.rows[k];
        return basis;
    }

    void set_basis(const Basis& basis) override {
        start_ = basis;
        is_shown_ = false;
    }

    Solution solve(const Limits& limits) override {
        if (!is_shown_) show();
        Solution solution;
        do {
            inner_->append_rows(shown_.rows, std::exchange(told_rows_, shown_.rows.size()));
            solution = expanded(inner_->solve({limits.deadline, limits.cutoff - hidden_cost_,
                                               std::max(0, limits.iterations - solution.iterations),
                                               limits.work - solution.work}),
                                solution);
        } while (show_violated_rows(solution));
        return solution;
    }

    MilpSolution solve_milp(const MilpRequest& request) override {
        set_basis(basis());
        inner_->load(problem_);
        return inner_->solve_milp(request);
    }

    [[nodiscard]] double seconds() const override { return inner_->seconds(); }

  private:
    static constexpr int kHidden = -1;

    /// Only basic rows and nonbasic columns are hidden, so that the basis stays one.
    void show() {
        const bool has_basis = !start_.columns.empty();
        start_.rows.resize(problem_.rows.size(), BasisStatus::kBasic);
        Basis basis;
        show_columns(basis);
        std::vector<int> candidates;
        for (int i = 0; i < problem_.rows.size(); ++i) {
            if (start_.rows[i] != BasisStatus::kBasic || !is_implied(i)) candidates.push_back(i);
        }
        // No more rows than columns can be needed at a vertex, so a large excess is mostly idle.
        constexpr std::size_t kLeastExcess = 50;
        constexpr int kRecentLoads = 20;  // About a plunge, in which the same rows tend to bind.
        const bool is_lazy = candidates.size() > columns_.size() + kLeastExcess;
        ++loads_;
        needed_at_.resize(problem_.rows.size());
        shown_.rows.truncate(0);
        rows_.clear();
        waiting_.clear();
        for (const int i : candidates) {
            if (start_.rows[i] != BasisStatus::kBasic) needed_at_[i] = loads_;
            const bool is_recent = needed_at_[i] > 0 && loads_ - needed_at_[i] < kRecentLoads;
            if (is_lazy && !is_recent && problem_.rows.lower[i] < problem_.rows.upper[i]) {
                waiting_.push_back(i);
            } else {
                show_row(i);
                basis.rows.push_back(start_.rows[i]);
            }
        }
        inner_->load(shown_);
        if (has_basis) inner_->set_basis(basis);
        told_rows_ = shown_.rows.size();
        is_shown_ = true;
    }

    void show_columns(Basis& basis) {
        columns_.clear();
        shown_.lower.clear();
        shown_.upper.clear();
        places_.assign(problem_.column_count(), kHidden);
        for (int j = 0; j < problem_.column_count(); ++j) {
            const BasisStatus status =
                start_.columns.empty() ? BasisStatus::kAtLower : start_.columns[j];
            if (problem_.lower[j] == problem_.upper[j] && status != BasisStatus::kBasic) continue;
            places_[j] = static_cast<int>(columns_.size());
            columns_.push_back(j);
            shown_.lower.push_back(problem_.lower[j]);
            shown_.upper.push_back(problem_.upper[j]);
            basis.columns.push_back(status);
        }
        condense_cost();
    }

    void condense_cost() {
        shown_.cost.clear();
        hidden_cost_ = 0;
        for (int j = 0; j < problem_.column_count(); ++j) {
            if (places_[j] == kHidden) {
                hidden_cost_ += problem_.cost[j] * problem_.lower[j];
            } else {
                shown_.cost.push_back(problem_.cost[j]);
            }
        }
    }

    [[nodiscard]] bool is_implied(int i) const {
        constexpr double kHair = 1e-9;  // A hundredth of what an engine would let pass anyway.
        const Rows& rows = problem_.rows;
        double least = 0;
        double most = 0;
        for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
            const double a = rows.values[k];
            const int j = rows.columns[k];
            if (a == 0) continue;
            least += a * (a > 0 ? problem_.lower[j] : problem_.upper[j]);
            most += a * (a > 0 ? problem_.upper[j] : problem_.lower[j]);
        }
        return least >= rows.lower[i] - kHair && most <= rows.upper[i] + kHair;
    }

    void show_row(int i) {
        const Rows& rows = problem_.rows;
        double fixed = 0;
        for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
            const int j = rows.columns[k];
            if (places_[j] == kHidden) {
                fixed += rows.values[k] * problem_.lower[j];
            } else {
                shown_.rows.add_entry(places_[j], rows.values[k]);
            }
        }
        const auto moved = [&](double side) {
            return std::isinf(side) ? side
                                    : std::clamp(side - fixed, -kLargestNumber, kLargestNumber);
        };
        shown_.rows.finish_row(moved(rows.lower[i]), moved(rows.upper[i]));
        rows_.push_back(i);
    }

    /// Returns whether there were any. Multipliers that prove a claim hold without them.
    bool show_violated_rows(const Solution& solution) {
        constexpr double kTolerance = 1e-7;  // An engine's own.
        if (solution.outcome == Outcome::kUnbounded && !waiting_.empty()) {
            for (const int i : std::exchange(waiting_, {})) show_row(i);
            return true;
        }
        if (solution.outcome != Outcome::kOptimal || solution.point.empty()) return false;
        const Rows& rows = problem_.rows;
        std::vector<std::pair<double, int>> violated;
        for (int& i : waiting_) {
            double value = 0;
            double squares = 0;
            for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
                value += rows.values[k] * solution.point[rows.columns[k]];
                squares += rows.values[k] * rows.values[k];
            }
            const double excess = std::max(rows.lower[i] - value, value - rows.upper[i]);
            if (excess > kTolerance)
                violated.emplace_back(-excess / std::sqrt(squares), &i - waiting_.data());
        }
        // No more of them can bind than there are columns.
        std::ranges::sort(violated);
        violated.resize(std::min(violated.size(), columns_.size() + 1));
        for (const auto& [depth, place] : violated) {
            needed_at_[waiting_[place]] = loads_;
            show_row(std::exchange(waiting_[place], kHidden));
        }
        std::erase(waiting_, kHidden);
        return !violated.empty();
    }

    [[nodiscard]] Solution expanded(const Solution& own, const Solution& earlier) const {
        Solution solution{
            own.outcome, {}, {}, earlier.iterations + own.iterations, earlier.work + own.work};
        if (!own.point.empty() || (columns_.empty() && own.outcome == Outcome::kOptimal)) {
            solution.point = problem_.lower;
            for (std::size_t k = 0; k < columns_.size(); ++k)
                solution.point[columns_[k]] = own.point[k];
        }
        if (own.multipliers.size() == rows_.size()) {
            solution.multipliers.resize(problem_.rows.size());
            for (std::size_t k = 0; k < rows_.size(); ++k)
                solution.multipliers[rows_[k]] = own.multipliers[k];
        }
        return solution;
    }

    std::unique_ptr<Engine> inner_;
    Problem problem_;
    Basis start_;
    bool is_shown_ = false;

    Problem shown_;
    std::vector<int> columns_;  ///< The problem's column for each that is shown.
    std::vector<int> rows_;
    std::vector<int> places_;  ///< The shown column for each of the problem's.
    std::vector<int> waiting_;
    int told_rows_ = 0;
    double hidden_cost_ = 0;

    /// By position, since successive problems mostly start with the same rows.
    std::vector<std::int64_t> needed_at_;
    std::int64_t loads_ = 0;
};

}  // namespace

std::unique_ptr<Engine> make_condensed_engine(std::unique_ptr<Engine> inner) {
    return std::make_unique<CondensedEngine>(std::move(inner));
}

}  // namespace rltasl::lp
