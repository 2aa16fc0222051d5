#include "propagation/fbbt.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "model/feasibility.hpp"

#include "support/deadline_poll.hpp"

namespace rltasl {
namespace {

/// Bounds beyond this only feed runaway propagation.
constexpr double kLargestUseful = 1e30;

int count_products(const Polynomial& polynomial) {
    return static_cast<int>(std::ranges::count_if(
        polynomial.terms(), [](const Term& term) { return term.monomial.degree() > 1; }));
}

/// Whether a change is worth passing on. Small steps can go on without end.
bool is_significant(Interval before, Interval after, bool is_fine) {
    constexpr double kLeastShare = 0.01;  // Trades tight ranges against visits to rows.
    constexpr double kLeastMove = 1e-7;   // Relative. An LP's tolerance hides a smaller one.
    const auto moved = [&](double from, double to) {
        if (std::isinf(from)) return std::abs(to) < kLargestUseful;
        if (is_fine && !after.contains(0)) {
            const double size = std::max(std::abs(from), std::abs(to));
            return std::abs(to - from) >
                   std::max(kLeastShare * std::min(before.width(), size), kLeastMove * size);
        }
        const double size = std::min(before.width(), std::max(1.0, std::abs(from)));
        return std::abs(to - from) >
               std::max(kLeastShare * size, kLeastMove * std::max(1.0, std::abs(from)));
    };
    return moved(before.lower, after.lower) || moved(before.upper, after.upper);
}

}  // namespace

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

Fbbt::Fbbt(const Model& model, int longest, const Deadline& deadline)
    : model_(model),
      deadline_(deadline),
      rows_of_(model.variables.size()),
      is_fine_(find_fine_variables(model)) {
    const auto add = [&](const Polynomial& body, Interval sides, int source) {
        for (const VariableId j : body.variables()) {
            rows_of_[j].push_back(static_cast<int>(rows_.size()));
        }
        rows_.push_back({IntervalSum(body), sides, source});
    };
    const bool use_objective = count_products(model.objective) <= longest;
    add(use_objective ? model.objective : Polynomial{}, {}, Inference::kObjective);
    int source = 0;
    for (const Constraint& row : model.constraints) {
        if (count_products(row.body) <= longest) add(row.body, row.sides, source);
        ++source;
    }
    for (const Relation& relation : model.relations) {
        for (const VariableId j : relation.members)
            rows_of_[j].push_back(static_cast<int>(rows_.size()));
        rows_.push_back({IntervalSum({}), {}, source++, &relation});
    }
    for (const Row& row : rows_) work_per_pass_ += row.work_per_visit();
}

Work Fbbt::Row::work_per_visit() const {
    // Estimates: a term takes a few interval operations, and a relation some calls of a function.
    constexpr Work kWorkPerRow = 0.05;
    constexpr Work kWorkPerTerm = 0.02;
    constexpr Work kWorkPerRelation = 0.3;
    return kWorkPerRow + (relation != nullptr ? kWorkPerRelation : kWorkPerTerm * body.size());
}

Tightening Fbbt::tighten(Box& box, double ceiling) {
    for (int row = 0; row < std::ssize(rows_); ++row) enqueue(row);
    return run(box, ceiling);
}

Tightening Fbbt::tighten(Box& box, double ceiling, std::span<const VariableId> changed) {
    if (ceiling < kInfinity) enqueue(0);  // It may have fallen.
    for (const VariableId j : changed) {
        for (const int row : rows_of_[j]) enqueue(row);
    }
    return run(box, ceiling);
}

bool Fbbt::try_to_narrow(Box& box, VariableId j, Interval range, double ceiling) {
    const Interval before = box[j];
    inferences_.clear();
    if (intersection(before, range).is_empty()) return false;
    box[j] = intersection(before, range);
    if (tighten(box, ceiling, std::array{j}) == Tightening::kDone) return true;
    undo(box);
    box[j] = before;
    return false;
}

bool Fbbt::try_to_narrow(Box& box, std::span<const Deduction> ranges, double ceiling) {
    Box smaller = box;
    std::vector<VariableId> changed;
    for (const auto& [j, range] : ranges) {
        smaller[j] = intersection(smaller[j], range);
        if (smaller[j].is_empty()) return false;
        changed.push_back(j);
    }
    if (tighten(smaller, ceiling, changed) == Tightening::kEmpty) return false;
    box = std::move(smaller);
    return true;
}

std::optional<std::vector<Deduction>> Fbbt::probe(Box& box, VariableId j, double value) {
    const Interval before = box[j];
    if (!try_to_narrow(box, j, {value, value})) return std::nullopt;
    std::vector<Deduction> changes{{j, box[j]}};
    for (const auto& [variable, range] : trail_) changes.push_back({variable, box[variable]});
    std::ranges::sort(changes, {}, &Deduction::variable);
    const auto are_twins = [](const auto& a, const auto& b) { return a.variable == b.variable; };
    changes.erase(std::unique(changes.begin(), changes.end(), are_twins), changes.end());
    undo(box);
    box[j] = before;
    return changes;
}

void Fbbt::undo(Box& box) const {
    for (auto change = trail_.rbegin(); change != trail_.rend(); ++change) {
        box[change->first] = change->second;
    }
}

void Fbbt::enqueue(int row) {
    if (!std::exchange(rows_[row].is_queued, true)) queue_.push_back(row);
}

Tightening Fbbt::run(Box& box, double ceiling) {
    constexpr std::size_t kMostVisitsPerRow = 20;  // On average. Ends slow convergence.
    // Those visits may all be to one long row, as when a bound creeps along a chain of short ones.
    constexpr Work kAmpleWork = 1e5;  // A tenth of a second.
    constexpr Work kQuickRun = 100;   // Most are far quicker, and need not read the clock.
    const Work begin = work_;
    const Work allowance = kAmpleWork + kMostVisitsPerRow * work_per_pass_;
    DeadlinePoll poll(deadline_);
    const auto must_stop = [&] {
        const Work spent = work_ - begin;
        return spent > kQuickRun && (spent > allowance || poll.reached_at(spent));
    };
    rows_[0].sides.upper = rows_[0].body.size() > 0 ? ceiling : kInfinity;
    trail_.clear();
    inferences_.clear();
    Tightening outcome = Tightening::kDone;
    for (std::size_t next = 0; next < queue_.size(); ++next) {  // The queue grows meanwhile.
        Row& row = rows_[queue_[next]];
        row.is_queued = false;
        if (outcome == Tightening::kEmpty || next > kMostVisitsPerRow * rows_.size() || must_stop())
            continue;
        work_ += row.work_per_visit();
        deductions_.clear();
        const int visit = static_cast<int>(next);
        if (row.relation != nullptr) {
            row.relation->handler->deduce(row.relation->members, box, deductions_);
        } else if (!row.body.deduce(box, row.sides, deductions_)) {
            outcome = Tightening::kEmpty;
            inferences_.push_back({row.source, visit});
        }
        for (const Deduction& deduction : deductions_) {
            if (outcome != Tightening::kEmpty) outcome = apply(box, {row.source, visit, deduction});
        }
    }
    queue_.clear();
    return outcome;
}

Tightening Fbbt::apply(Box& box, Inference inference) {
    auto& [j, range] = *inference.deduction;
    Interval narrowed = box[j];
    if (narrow(model_.variables[j], narrowed, range) == Tightening::kEmpty) {
        inferences_.push_back(inference);
        return Tightening::kEmpty;
    }
    if (narrowed == box[j]) return Tightening::kDone;
    const bool is_exact = model_.variables[j].is_integer || narrowed.is_point();
    if (!is_exact && !is_significant(box[j], narrowed, is_fine_[j])) return Tightening::kDone;
    if (narrowed.lower > kLargestUseful || narrowed.upper < -kLargestUseful) {
        return Tightening::kDone;
    }
    range = {narrowed.lower > box[j].lower ? narrowed.lower : -kInfinity,
             narrowed.upper < box[j].upper ? narrowed.upper : kInfinity};
    inferences_.push_back(inference);
    trail_.emplace_back(j, std::exchange(box[j], narrowed));
    for (const int row : rows_of_[j]) enqueue(row);
    return Tightening::kDone;
}

}  // namespace rltasl
