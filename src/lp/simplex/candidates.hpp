#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

namespace rltasl::lp {

/// The variables that keep a vertex from being optimal, and by how much. Which way a variable goes
/// is too hard to predict, so the loops are written without branches.
class Candidates {
  public:
    void reset(int variable_count) {
        squares_.resize(variable_count);
        is_listed_.assign(variable_count, 0);
        list_.resize(variable_count + 1);
        size_ = 0;
    }

    /// A fault of at most `tolerance` is none.
    void note(int variable, double fault, double tolerance) {
        const int counts = fault > tolerance ? 1 : 0;
        const double kept = std::max(fault, 0.0) * counts;
        squares_[variable] = kept * kept;
        list_[size_] = variable;
        size_ += counts & ~is_listed_[variable];
        is_listed_[variable] |= counts;
    }

    /// The one whose squared fault is the largest for its weight.
    [[nodiscard]] std::optional<int> steepest(std::span<const double> weights) {
        std::optional<int> best;
        double slope = 0;
        std::size_t kept = 0;
        for (const int v : std::span(list_).first(size_)) {
            list_[kept] = v;
            kept += is_listed_[v] = squares_[v] > 0 ? 1 : 0;
            if (squares_[v] <= slope * weights[v]) continue;
            slope = squares_[v] / weights[v];
            best = v;
        }
        size_ = kept;
        return best;
    }

    [[nodiscard]] std::size_t size() const { return size_; }

  private:
    std::vector<double> squares_;
    std::vector<int> is_listed_;
    std::vector<int> list_;
    std::size_t size_ = 0;
};

}  // namespace rltasl::lp
