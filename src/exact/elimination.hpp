#pragma once

#include <algorithm>
#include <functional>
#include <queue>
#include <tuple>

#include "exact/linear_system.hpp"

namespace rltasl {

/// Sparse Gaussian elimination, in which each equation settles one unknown unless it depends on
/// others. `freedom` is as for `solve_near`, and must outlive this.
template <typename Scalar>
class Elimination {
  public:
    static constexpr int kDependent = -1;

    /// Equation `target` had `factor` times equation `source` added to it.
    struct Addition {
        int source;
        int target;
        Scalar factor;
    };

    Elimination(std::vector<Equation<Scalar>> equations, std::span<const double> freedom)
        : equations_(std::move(equations)),
          freedom_(freedom),
          is_done_(equations_.size()),
          holders_(freedom.size()),
          counts_(freedom.size()) {
        for (int e = 0; e < std::ssize(equations_); ++e) {
            for (const auto& entry : equations_[e].entries) note(entry.first, e);
            enqueue(e);
        }
    }

    /// Takes short equations first, which keeps the others short. Stops, and returns false, once
    /// `may_go_on` refuses the number of operations so far.
    template <typename Predicate>
    [[nodiscard]] bool run(Predicate may_go_on) {
        while (!queue_.empty() && may_go_on(operations_)) {
            const auto [rank, length, e] = queue_.top();
            queue_.pop();
            if (is_done_[e] || length != equations_[e].entries.size()) continue;
            is_done_[e] = true;
            for (const auto& entry : equations_[e].entries) --counts_[entry.first];
            const int place = choose_pivot(equations_[e]);
            steps_.emplace_back(e, place);
            if (place == kDependent) continue;
            for (const int other :
                 std::exchange(holders_[equations_[e].entries[place].first], {})) {
                if (!is_done_[other]) eliminate(e, place, other);
            }
        }
        return queue_.empty();
    }

    [[nodiscard]] std::vector<Scalar> substitute_back(std::vector<Scalar>& values) const {
        std::vector<Scalar> residuals(equations_.size());
        for (auto step = steps_.rbegin(); step != steps_.rend(); ++step) {
            const auto& [entries, constant, rank] = equations_[step->first];
            Scalar sum = constant;
            for (int k = 0; k < std::ssize(entries); ++k) {
                if (k != step->second) sum = sum + entries[k].second * values[entries[k].first];
            }
            if (step->second == kDependent) {
                residuals[step->first] = sum;
            } else {
                values[entries[step->second].first] = -sum / entries[step->second].second;
            }
        }
        return residuals;
    }

    /// The triangular equations that are left, and the additions that made them.
    [[nodiscard]] const std::vector<Equation<Scalar>>& equations() const { return equations_; }
    [[nodiscard]] const std::vector<Addition>& additions() const { return additions_; }

    /// Each equation in the order taken, with the place of its pivot or kDependent.
    [[nodiscard]] const std::vector<std::pair<int, int>>& steps() const { return steps_; }

  private:
    void note(int unknown, int e) {
        holders_[unknown].push_back(e);
        ++counts_[unknown];
    }

    void enqueue(int e) { queue_.emplace(equations_[e].rank, equations_[e].entries.size(), e); }

    /// Threshold pivoting: of the entries that are large enough, the one in the fewest equations.
    [[nodiscard]] int choose_pivot(const Equation<Scalar>& equation) const {
        constexpr double kThreshold = 0.01;
        const auto weight = [&](const std::pair<int, Scalar>& entry) {
            return entry.second.may_be_zero()
                       ? 0
                       : std::abs(entry.second.nearest()) * freedom_[entry.first];
        };
        double largest = 0;
        for (const auto& entry : equation.entries) largest = std::max(largest, weight(entry));
        int best = kDependent;
        for (int k = 0; largest > 0 && k < std::ssize(equation.entries); ++k) {
            if (weight(equation.entries[k]) < kThreshold * largest) continue;
            if (best == kDependent ||
                counts_[equation.entries[k].first] < counts_[equation.entries[best].first]) {
                best = k;
            }
        }
        return best;
    }

    /// Subtracts a multiple of equation `from` from `e`, so that the pivot's unknown leaves it.
    void eliminate(int from, int place, int e) {
        const Equation<Scalar>& source = equations_[from];
        const auto& [unknown, pivot] = source.entries[place];
        Equation<Scalar>& target = equations_[e];
        const auto own =
            std::ranges::lower_bound(target.entries, unknown, {}, &std::pair<int, Scalar>::first);
        if (own == target.entries.end() || own->first != unknown) return;
        const Scalar factor = -own->second / pivot;
        merged_.clear();
        auto next = target.entries.begin();
        for (const auto& [i, coefficient] : source.entries) {
            while (next != target.entries.end() && next->first < i) merged_.push_back(*next++);
            if (next == target.entries.end() || next->first != i) {
                merged_.emplace_back(i, factor * coefficient);
                note(i, e);
                continue;
            }
            Scalar sum = i == unknown ? Scalar() : next->second + factor * coefficient;
            ++next;
            if (sum.is_zero()) {
                --counts_[i];
            } else {
                merged_.emplace_back(i, std::move(sum));
            }
        }
        merged_.insert(merged_.end(), next, target.entries.end());
        target.entries.swap(merged_);
        target.constant = target.constant + factor * source.constant;
        additions_.push_back({from, e, factor});
        operations_ += static_cast<double>(source.entries.size());
        enqueue(e);
    }

    using Key = std::tuple<int, std::size_t, int>;

    std::vector<Equation<Scalar>> equations_;
    std::span<const double> freedom_;
    std::vector<bool> is_done_;
    std::vector<std::vector<int>> holders_;  ///< The equations that have held each unknown.
    std::vector<int> counts_;                ///< How many that are not done still do.
    std::priority_queue<Key, std::vector<Key>, std::greater<>> queue_;
    std::vector<std::pair<int, int>> steps_;
    std::vector<Addition> additions_;
    std::vector<std::pair<int, Scalar>> merged_;
    double operations_ = 0;
};

}  // namespace rltasl
