#include <algorithm>
#include <utility>

#include "domain/propagator.hpp"
#include "support/deadline_poll.hpp"

namespace rltasl {
namespace {

/// Bounds beyond this only feed runaway propagation.
constexpr double kLargestUseful = 1e30;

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

/// Feasibility-based bound tightening (FBBT): carries ranges through the constraints and the
/// objective by interval arithmetic until little changes.
class Fbbt final : public Propagator {
  public:
    explicit Fbbt(const PropagatorSetup& setup)
        : rows_(setup.rows), deadline_(setup.deadline), is_queued_(rows_.rows.size()) {}

    Tightening tighten(Domain& domain, const PropagationRequest& request) override {
        ceiling_ = rows_.rows[0].body.size() > 0 ? request.ceiling : kInfinity;
        if (!request.since) {
            for (int row = 0; row < std::ssize(rows_.rows); ++row) enqueue(row);
            return run(domain);
        }
        enqueue(0);  // The ceiling may have fallen.
        for (const Change& change : domain.since(*request.since)) wake(change.variable);
        return run(domain);
    }

  private:
    void enqueue(int row) {
        if (row == 0 && ceiling_ == kInfinity) return;
        if (std::exchange(is_queued_[row], 1) == 0) queue_.push_back(row);
    }

    void wake(VariableId j) {
        for (const auto& [row, slope] : rows_.occurrences[j]) enqueue(row);
    }

    [[nodiscard]] Tightening run(Domain& domain) {
        constexpr std::size_t kMostVisitsPerRow = 20;  // On average. Ends slow convergence.
        // Those may all be to one long row, as when a bound creeps along a chain of short ones.
        constexpr Work kAmpleWork = 1e5;  // A tenth of a second.
        constexpr Work kQuickRun = 100;   // Most are far quicker, and need not read the clock.
        const Work begin = work_ + domain.work();
        const Work allowance = kAmpleWork + kMostVisitsPerRow * rows_.work_per_pass;
        DeadlinePoll poll(deadline_);
        const auto must_stop = [&] {
            const Work spent = work_ + domain.work() - begin;
            return spent > kQuickRun && (spent > allowance || poll.reached_at(spent));
        };
        Tightening outcome = Tightening::kDone;
        for (std::size_t next = 0; next < queue_.size(); ++next) {  // The queue grows meanwhile.
            const int row = queue_[next];
            is_queued_[row] = 0;
            if (outcome == Tightening::kDone && next <= kMostVisitsPerRow * rows_.rows.size() &&
                !must_stop())
                outcome = visit(domain, row);
        }
        queue_.clear();
        return outcome;
    }

    [[nodiscard]] Tightening visit(Domain& domain, int place) {
        const DomainRows::Row& row = rows_.rows[place];
        const Interval sides = place == 0 ? Interval{-kInfinity, ceiling_} : row.sides;
        if (!row.slopes.empty() && !(domain.activity(place).may_tighten(sides) &&
                                     domain.fresh_activity(place).may_tighten(sides)))
            return Tightening::kDone;
        work_ += row.work_per_visit();
        const Reason reason{row.source, ++visits_};
        deductions_.clear();
        if (row.relation != nullptr) {
            row.relation->handler->deduce(row.relation->members, domain.box(), deductions_);
        } else if (!row.body.deduce(domain.box(), sides, scratch_, deductions_)) {
            return domain.refute({reason});
        }
        for (const auto& [j, range] : deductions_) {
            if (!matters(domain[j], j, range)) continue;
            if (domain.tighten(j, range, reason) == Tightening::kEmpty) return Tightening::kEmpty;
            wake(j);
        }
        return Tightening::kDone;
    }

    [[nodiscard]] bool matters(Interval before, VariableId j, Interval range) const {
        const Variable& variable = rows_.model.variables[j];
        Interval after = before;
        if (narrow(variable, after, range) == Tightening::kEmpty) return true;
        if (after == before || after.lower > kLargestUseful || after.upper < -kLargestUseful)
            return false;
        return variable.is_integer || after.is_point() ||
               is_significant(before, after, rows_.is_fine[j]);
    }

    const DomainRows& rows_;
    Deadline deadline_;
    double ceiling_ = kInfinity;
    std::vector<std::uint8_t> is_queued_;
    std::vector<int> queue_;
    std::uint32_t visits_ = 0;
    std::vector<Deduction> deductions_;
    std::vector<Interval> scratch_;
};

}  // namespace

std::unique_ptr<Propagator> make_interval_propagator(const PropagatorSetup& setup) {
    return std::make_unique<Fbbt>(setup);
}

}  // namespace rltasl
