#pragma once

#include <vector>

#include "domain/propagator.hpp"
#include "support/plan.hpp"
#include "support/statistics.hpp"

namespace rltasl {

/// What would follow from one value of a variable.
struct Probe {
    bool is_empty = false;
    std::vector<Deduction> ranges{};  ///< Those that would change, in the order of the variables.
    std::vector<Inference> inferences{};

    /// Null if the variable's range would stay.
    [[nodiscard]] const Interval* range_of(VariableId j) const;
};

/// A domain, and the propagators that apply to its model. Each thread needs its own.
class Propagation {
  public:
    /// The statistics must outlive this, unless they are null.
    Propagation(std::shared_ptr<const DomainRows> rows, Keeping keeping,
                const Deadline& deadline = {}, const Disabled& disabled = {},
                Statistics* statistics = nullptr);

    /// On rows of its own, which have these arguments.
    explicit Propagation(const Model& model, int longest = DomainRows::kAnyLength,
                         Keeping keeping = Keeping::kAllPoints, const Deadline& deadline = {})
        : Propagation(std::make_shared<const DomainRows>(model, longest), keeping, deadline) {}

    [[nodiscard]] Domain& domain() { return domain_; }
    [[nodiscard]] const Box& box() const { return domain_.box(); }

    /// Runs the propagators in turn, until each has seen all changes.
    [[nodiscard]] Tightening run(const PropagationRequest& request = {});

    /// Makes the decisions and propagates them. If no point is left, it backtracks and says false.
    bool try_to_decide(std::span<const Deduction> decisions, double ceiling = kInfinity);
    bool try_to_decide(Deduction decision, double ceiling = kInfinity) {
        return try_to_decide({&decision, 1}, ceiling);
    }

    /// The domain ends as it was.
    [[nodiscard]] Probe probe(VariableId j, double value);

    /// All that has been done so far.
    [[nodiscard]] Work work() const;

  private:
    struct Member {
        std::unique_ptr<Propagator> propagator;
        Tally* tally;
        Domain::Mark seen{};  ///< In this run.
    };

    [[nodiscard]] Tightening call(Member& member, const PropagationRequest& request);

    Domain domain_;
    std::vector<Member> members_;
};

}  // namespace rltasl
