#include "domain/domain.hpp"

#include <utility>

namespace rltasl {

Tightening narrow(const Variable& variable, Interval& current, Interval range) {
    if (variable.is_integer) {
        range = {std::ceil(range.lower - kIntegrality), std::floor(range.upper + kIntegrality)};
    }
    const Interval common = intersection(current, range);
    if (common.lower == kInfinity || common.upper == -kInfinity) return Tightening::kEmpty;
    if (!common.is_empty()) {
        current = common;
        return Tightening::kDone;
    }
    if (variable.is_integer || -common.width() > kDataError * (1 + std::abs(common.centre()))) {
        return Tightening::kEmpty;
    }
    const double meeting = current.clamp(common.centre());
    current = {meeting, meeting};
    return Tightening::kDone;
}

std::vector<Deduction> differences_between(const Box& box, const Box& reference) {
    std::vector<Deduction> differences;
    for (const VariableId j : box.ids()) {
        if (box[j] != reference[j]) differences.push_back({j, box[j]});
    }
    return differences;
}

Domain::Domain(std::shared_ptr<const DomainRows> rows)
    : rows_(std::move(rows)),
      box_(model().box()),
      activities_(rows_->rows.size()),
      counted_(box_),
      is_stale_(box_.size()) {
    stale_.reserve(box_.size());
    for (int row = 0; row < std::ssize(activities_); ++row) fresh_activity(row);
}

Tightening Domain::tighten(VariableId j, Interval range, Reason reason) {
    Interval narrowed = box_[j];
    if (narrow(model().variables[j], narrowed, range) == Tightening::kEmpty)
        return refute({reason, Deduction{j, range}});
    record(j, narrowed, reason);
    return Tightening::kDone;
}

Tightening Domain::intersect(VariableId j, Interval range, Reason reason) {
    const Interval common = intersection(box_[j], range);
    if (common.is_empty()) return refute({reason, Deduction{j, range}});
    record(j, common, reason);
    return Tightening::kDone;
}

Tightening Domain::intersect(std::span<const Deduction> decisions) {
    for (const auto& [j, range] : decisions) {
        if (intersect(j, range) == Tightening::kEmpty) return Tightening::kEmpty;
    }
    return Tightening::kDone;
}

Tightening Domain::refute(Inference conflict) {
    conflict_ = conflict;
    return Tightening::kEmpty;
}

void Domain::record(VariableId j, Interval range, Reason reason) {
    if (range == box_[j]) return;
    if (replaced_.size() == trail_.size()) replaced_.emplace_back();  // It never shrinks.
    replaced_[trail_.size()] = box_[j];
    trail_.push_back({j, reason, range});
    set(j, range);
}

void Domain::backtrack(Mark mark) {
    for (; mark < this->mark(); trail_.pop_back())
        set(trail_.back().variable, replaced_[trail_.size() - 1]);
    conflict_.reset();
}

void Domain::set(VariableId j, Interval range) {
    box_[j] = range;
    ++terms_read_;
    if (std::exchange(is_stale_[j], 1) == 0) stale_.push_back(j);
}

void Domain::update_activities() {
    for (const VariableId j : stale_) {
        is_stale_[j] = 0;
        const Interval after = box_[j];
        const Interval before = std::exchange(counted_[j], after);
        if (before == after) continue;
        for (const auto& [row, slope] : rows_->occurrences[j]) {
            if (slope != 0) activities_[row].replace(slope, before, after);
        }
        terms_read_ += rows_->occurrences[j].size();
    }
    stale_.clear();
}

const Activity& Domain::fresh_activity(int row) {
    update_activities();
    const DomainRows::Row& own = rows_->rows[row];
    Activity activity(own.constant);
    for (const auto& [j, slope] : own.slopes) activity.add(slope, box_[j]);
    terms_read_ += own.slopes.size();
    return activities_[row] = activity;
}

Box Domain::box_at(Mark mark) const {
    Box box = box_;
    for (std::size_t k = trail_.size(); Mark{k} > mark; --k)
        box[trail_[k - 1].variable] = replaced_[k - 1];
    return box;
}

std::vector<Inference> Domain::inferences_since(Mark mark) const {
    std::vector<Inference> inferences;
    for (auto k = static_cast<std::size_t>(mark); k < trail_.size(); ++k) {
        const auto& [j, reason, range] = trail_[k];
        const Interval moved{range.lower > replaced_[k].lower ? range.lower : -kInfinity,
                             range.upper < replaced_[k].upper ? range.upper : kInfinity};
        inferences.push_back({reason, Deduction{j, moved}});
    }
    if (conflict_) inferences.push_back(*conflict_);
    std::erase_if(inferences,
                  [](const Inference& each) { return each.reason.source < Reason::kObjective; });
    return inferences;
}

Work Domain::work() const {
    constexpr Work kWorkPerTerm = 0.005;  // Two products and four sums.
    return kWorkPerTerm * static_cast<double>(terms_read_);
}

}  // namespace rltasl
