#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "api/duals.hpp"
#include "api/infeasible_set.hpp"
#include "model/result.hpp"
#include "options/options.hpp"
#include "support/user_error.hpp"

namespace rltasl {

/// One way in which a run can end.
struct ResultCode {
    int number;                ///< AMPL's solve_result_num.
    std::string_view status;   ///< The report's word for it.
    std::string_view meaning;  ///< The start of the message. JuMP reads some of these.
};

/// Every code, in rising order.
[[nodiscard]] std::span<const ResultCode> result_codes();

/// How a run ended, whether or not it came to a solve.
struct Outcome {
    ResultCode code;
    std::string message;  ///< One printable line.
    Result result{};
    std::optional<Sense> sense{};  ///< Of the objective, if it came to a solve.
    std::optional<Duals> duals{};
    std::int64_t engine_assertions = 0;  ///< Those of Clp and Cbc that each cost one solve.
    std::optional<InfeasibleSet> infeasible_set{};
};

/// The bits of the option return_mipgap.
enum GapWish : unsigned {
    kRelativeGapOnProblem = 1,
    kAbsoluteGapOnProblem = 2,
    kNoGapInMessage = 4
};

[[nodiscard]] inline bool wishes(const Options& options, GapWish bit) {
    return (static_cast<unsigned>(options.returned_gaps) & bit) != 0;
}

[[nodiscard]] Outcome outcome_of(Result result, const Options& options = {});
[[nodiscard]] Outcome outcome_of(const UserError& error);

/// The outcome of a fault in the solver itself.
[[nodiscard]] Outcome internal_failure(std::string_view cause);

/// Sentences that name the members, or the first few dozen, and say whether all are needed.
[[nodiscard]] std::vector<std::string> sentences_on(const InfeasibleSet& set);

/// |objective − bound|, if there are both.
[[nodiscard]] std::optional<double> absolute_gap(std::optional<double> objective,
                                                 std::optional<double> bound);

/// The absolute gap over |objective|, if that is finite.
[[nodiscard]] std::optional<double> relative_gap(std::optional<double> objective,
                                                 std::optional<double> bound);

}  // namespace rltasl
