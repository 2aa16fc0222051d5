#include "search/near_misses.hpp"

#include <algorithm>
#include <bit>

namespace rltasl {

bool NearMisses::admits(const Repaired& miss) {
    const std::scoped_lock lock(mutex_);
    if (is_infeasible_) return true;
    if (!best_ || miss.found.objective < best_->objective) best_ = miss.found;
    is_dropped_.resize(model_.constraints.size(), true);
    for (const int i : miss.missed_rows) {
        if (i < std::ssize(is_dropped_)) is_dropped_[i] = false;
    }
    // Ever more seldom, so that a feasible model pays for few such searches.
    if (!std::has_single_bit(++count_)) return false;
    constexpr int kMostRounds = 4;  // Each adds the rows that the last one's point violates.
    for (int round = 0; round < kMostRounds && !is_infeasible_; ++round) {
        const std::vector<bool> before = is_dropped_;
        is_infeasible_ = rows_conflict();
        if (is_dropped_ == before) break;
    }
    return is_infeasible_;
}

std::optional<Point> NearMisses::admit_the_best() {
    const std::scoped_lock lock(mutex_);
    is_infeasible_ = true;
    return best_ ? std::optional(best_->point) : std::nullopt;
}

bool NearMisses::rows_conflict() {
    constexpr Work kShortSearch = 2e5;  // A fifth of a second.
    // Each node may cost a repair, which work does not count. Only choices need a whole tree.
    constexpr std::int64_t kFewNodes = 50;
    constexpr std::int64_t kNodesForChoices = 1000;
    ExactModel part = model_;
    part.objective = {};
    part.objective_range = {};
    bool has_choices = !part.relations.empty();
    for (std::size_t i = 0; i < part.constraints.size(); ++i) {
        if (is_dropped_[i]) part.constraints[i] = {};
        for (const VariableId j : part.constraints[i].body.variables())
            has_choices |= part.variables[j].is_integer && !part.variables[j].bounds.is_point();
    }
    const Result result =
        search_(part, FeasibilityJudge(judge_, is_dropped_),
                {.nodes = has_choices ? kNodesForChoices : kFewNodes, .work = kShortSearch});
    if (result.point) {
        // The rows that forbid this way out join the next search.
        const auto rows = judge_.residuals(*result.point).value_or(std::vector<Residual>{});
        for (std::size_t i = 0; i < std::min(rows.size(), is_dropped_.size()); ++i) {
            if (rows[i].miss() != 0) is_dropped_[i] = false;
        }
        return false;
    }
    if (result.status == Status::kInfeasible || result.status == Status::kNumericalFailure)
        return true;
    // Where curved rows run side by side, no tree ever parts them. But they have few regions, which
    // local solvers soon visit, whereas one choice among many may be all that is feasible.
    return !has_choices &&
           (result.status == Status::kNodeLimit || result.status == Status::kWorkLimit ||
            result.status == Status::kMissingBounds);
}

}  // namespace rltasl
