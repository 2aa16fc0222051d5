#pragma once

#include <vector>

#include "api/certificate.hpp"
#include "api/duals.hpp"
#include "api/infeasible_set.hpp"
#include "checkpoint/persistence.hpp"
#include "search/solve.hpp"

namespace rltasl {

/// What a front end hands back for a problem.
struct Answer {
    Result result;  ///< Its point has just the problem's variables, and holds as that is written.
    Sense sense = Sense::kMinimise;
    std::optional<Duals> duals{};  ///< For just the problem's rows and variables.
    std::optional<InfeasibleSet> infeasible_set{};
};

/// A problem as written, ready to be solved. Every front end goes through this.
class TranslatedProblem {
  public:
    /// `problem` must outlive this. Throws UserError if it lacks the objective that `objno` names,
    /// or cannot be translated, and DeadlineReached if a long translation runs into `deadline`.
    TranslatedProblem(const nl::Problem& problem, const Options& options,
                      const Deadline& deadline = {});

    [[nodiscard]] const Translation& translation() const {
        return certificate_ ? certificate_->translation() : translation_;
    }

    /// A sentence on why the certificate that the options ask for cannot be had, or else empty.
    [[nodiscard]] const std::string& warning() const { return warning_; }

    /// As `solve`, and it heeds `certificate`, `reverse`, `duals` and `iis` too.
    [[nodiscard]] Answer solve(const Options& options, const Monitor& monitor = {},
                               Persistence persistence = {}) const;

    /// Tells its checkpoints from those of other problems.
    [[nodiscard]] std::uint64_t fingerprint() const;

  private:
    void add_duals(Answer& answer, double tolerance, const Deadline& deadline) const;
    [[nodiscard]] Result solve_in_order(const Options& options, const Monitor& monitor,
                                        const Persistence& persistence) const;

    const nl::Problem& problem_;
    const nl::Objective& objective_;
    std::optional<Certificate> certificate_;
    Translation translation_;  ///< Empty if the certificate has its own.
    std::string warning_;
};

}  // namespace rltasl
