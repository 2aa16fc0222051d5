#include "schedule/scheduler.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace rltasl {
namespace {

/// A quarter of a second. Most trees that end at all have ended by then.
constexpr Work kFirstPeriod = 2.5e5;

}  // namespace

Scheduler::Scheduler(Ledger past, const Incumbent& incumbent)
    : past_(std::move(past)),
      incumbent_(incumbent),
      period_end_(std::max(kFirstPeriod, 2 * past_.search_work)) {}

Scheduler::Account& Scheduler::open(std::string_view name, Aim aim, const Budget& shares) {
    const Budget budget = past_.continued(name, shares);
    spent_[index(aim)] += budget.spent;
    spent_in_the_past_[index(aim)] += budget.spent;
    return accounts_.emplace_back(Account{name, aim, budget});
}

Work Scheduler::allowance(const Account& account) const {
    // Until there is a point, or while the bound stands still, points matter as much as it does.
    constexpr double kUrgency = 4;
    // Random starts set records at ever longer intervals, which a rate of success forgets. So a
    // heuristic keeps this share until it has spent so many times what its last success took.
    constexpr double kLastingShare = 0.5;
    constexpr double kMultipleOfLastSuccess = 4;
    constexpr double kShareWithoutAPoint = 0.25;  // Less, as every heuristic gets it.
    // A tree that has a point and gains on it finds better ones itself. Against 1, this saved a
    // twentieth of the work on public models, and their points were no worse.
    constexpr double kCalm = 0.4;
    Budget budget = account.budget;
    budget.earlier_search_work += sum_before(account.aim, spent_in_the_past_);
    const Work work = base(account.aim);
    if (account.aim != Aim::kPoints) return budget.left(work);
    const bool has_point = incumbent_.value() < kInfinity;
    if (!is_stalled_) return budget.left(work, has_point ? kCalm : kUrgency);
    const Work urgent = budget.left(work, kUrgency);
    budget.least_share = budget.most_share = has_point ? kLastingShare : kShareWithoutAPoint;
    const Work until = has_point ? kMultipleOfLastSuccess * account.spent_at_success : kInfinity;
    return std::max(urgent, std::min(budget.left(work), until - budget.spent));
}

void Scheduler::charge(Account& account, Work work, bool has_gained) {
    account.budget.record(work, has_gained);
    // A bound leads or it does not, whatever it did before.
    if (account.aim == Aim::kGlobalBound) account.budget.success_rate = has_gained ? 1 : 0;
    if (has_gained && work > 0) account.spent_at_success = account.budget.spent;
    spent_[index(account.aim)] += work;
}

void Scheduler::note_bound(double bound) {
    // Of the gap, while the work doubles. Closing it would take a thousand times as long.
    constexpr double kLeastProgress = 0.1;
    if (bound > -kInfinity) lowest_bound_ = std::min(lowest_bound_, bound);
    const Work work = base(Aim::kPoints);
    if (work < period_end_) return;
    const bool has_bound = lowest_bound_ < kInfinity;
    is_stalled_ = !has_bound || lowest_bound_ - last_lowest_bound_ <
                                    kLeastProgress * (incumbent_.cutoff() - lowest_bound_);
    last_lowest_bound_ = has_bound ? lowest_bound_ : -kInfinity;
    lowest_bound_ = kInfinity;
    period_end_ = 2 * work;
}

Work Scheduler::total() const {
    return search_work_ - past_.search_work + std::reduce(spent_.begin(), spent_.end()) -
           std::reduce(spent_in_the_past_.begin(), spent_in_the_past_.end());
}

/// Relaxators start afresh in another process, so their accounts do too.
void Scheduler::note_in(Ledger& ledger) const {
    ledger.search_work = search_work_;
    ledger.is_stalled = is_stalled_;
    for (const Account& account : accounts_) {
        if (account.aim != Aim::kGlobalBound) ledger.note(account.name, account.budget);
    }
}

Work Scheduler::sum_before(Aim aim, const ByAim& amounts) {
    return std::reduce(amounts.begin(), amounts.begin() + index(aim));
}

}  // namespace rltasl
