#include "report/outcome.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "report/printable.hpp"

namespace rltasl {
namespace {

constexpr int kNumericalFailure = 550;
constexpr int kInternalFailure = 560;

constexpr auto kCodes = std::to_array<ResultCode>({
    {0, "optimal", "Optimal"},
    {200, "infeasible", "Infeasible"},
    {300, "unbounded", "Unbounded"},
    {401, "interrupted", "Interrupted, feasible solution"},
    {402, "time_limit", "Stopped at the time limit, feasible solution"},
    {403, "work_limit", "Stopped at the work limit, feasible solution"},
    {404, "node_limit", "Stopped at the node limit, feasible solution"},
    {405, "missing_bounds", "Stopped for lack of variable bounds, feasible solution"},
    {406, "objective_stop", "Stopped at objstop, feasible solution"},
    {410, "memory_limit", "Stopped at the memory limit, feasible solution"},
    {420, "precision_limit", "Stopped at the limit of precision, feasible solution"},
    {421, "ill_conditioned", "Stopped as loose bound factors ran out of digits, feasible solution"},
    {430, "task_failure", "Stopped as tasks kept failing, feasible solution"},
    {450, "infeasible_or_unbounded", "Infeasible or unbounded"},
    {471, "interrupted", "Interrupted, no solution"},
    {472, "time_limit", "Stopped at the time limit, no solution"},
    {473, "work_limit", "Stopped at the work limit, no solution"},
    {474, "node_limit", "Stopped at the node limit, no solution"},
    {475, "missing_bounds", "Stopped for lack of variable bounds, no solution"},
    {476, "cutoff", "No point is as good as the cutoff"},
    {480, "memory_limit", "Stopped at the memory limit, no solution"},
    {481, "ill_conditioned", "Stopped as loose bound factors ran out of digits, no solution"},
    {490, "task_failure", "Stopped as tasks kept failing, no solution"},
    {500, "unsupported_model", "Unsupported model"},
    {501, "bad_option", "Bad option"},
    {502, "bad_file", "Bad file"},
    {kNumericalFailure, "numerical_failure", "Numerical failure"},
    {kInternalFailure, "internal_failure", "Internal failure"},
});

ResultCode code(int number) {
    return *std::find_if(kCodes.begin(), kCodes.end(),
                         [&](const ResultCode& entry) { return entry.number == number; });
}

int code_number(Status status, bool has_point) {
    switch (status) {
        case Status::kOptimal:
            return 0;
        case Status::kInfeasible:
            return 200;
        case Status::kUnbounded:
            return 300;
        case Status::kInfeasibleOrUnbounded:
            return 450;
        case Status::kInterrupted:
            return has_point ? 401 : 471;
        case Status::kTimeLimit:
            return has_point ? 402 : 472;
        case Status::kWorkLimit:
            return has_point ? 403 : 473;
        case Status::kNodeLimit:
            return has_point ? 404 : 474;
        case Status::kMissingBounds:
            return has_point ? 405 : 475;
        case Status::kMemoryLimit:
            return has_point ? 410 : 480;
        case Status::kTaskFailure:
            return has_point ? 430 : 490;
        case Status::kIllConditioned:
            return has_point ? 421 : 481;
        case Status::kObjectiveStop:
            return 406;
        case Status::kCutoff:
            return 476;
        case Status::kNumericalFailure:
            break;
    }
    return has_point ? 420 : kNumericalFailure;
}

Outcome failure(int number, std::string_view cause) {
    return {code(number), fmt::format("{}: {}", code(number).meaning, printable(cause))};
}

/// Near an objective of 0 it is the absolute gap that closes, while the relative one stays wide.
std::string gap_clause(const Result& result, const Options& options) {
    const std::optional<double> absolute = absolute_gap(result.objective, result.bound);
    if (!absolute || wishes(options, kNoGapInMessage)) return "";
    const double relative = relative_gap(result.objective, result.bound).value_or(kInfinity);
    if (result.status == Status::kOptimal && relative > options.relative_gap)
        return fmt::format("absolute gap {:.3g}, ", *absolute);
    return relative <= 1 ? fmt::format("gap {:.3g}%, ", 100 * relative) : "";
}

std::string phrase_for(const InfeasibleSet::Member& member) {
    using Kind = InfeasibleSet::Member::Kind;
    if (member.kind == Kind::kRow) return member.name;
    if (member.kind == Kind::kObjectiveDomain) return "the domain of " + member.name;
    return fmt::format("{} {} {}", member.name,
                       member.kind == Kind::kLowerBound ? ">=" : "<=", member.bound + 0.0);
}

}  // namespace

std::span<const ResultCode> result_codes() { return kCodes; }

Outcome outcome_of(Result result, const Options& options) {
    const ResultCode ending = code(code_number(result.status, result.point.has_value()));
    std::string message = fmt::format("{}: ", ending.meaning);
    if (result.objective) message += fmt::format("objective {:.10g}, ", *result.objective + 0.0);
    if (result.bound) message += fmt::format("bound {:.10g}, ", *result.bound + 0.0);
    message += gap_clause(result, options);
    message += fmt::format("{}, {:.2f}s", counted(result.nodes, "node"), result.seconds);
    return {ending, std::move(message), std::move(result)};
}

Outcome outcome_of(const UserError& error) {
    return failure(static_cast<int>(error.kind()), error.what());
}

Outcome internal_failure(std::string_view cause) { return failure(kInternalFailure, cause); }

std::vector<std::string> sentences_on(const InfeasibleSet& set) {
    constexpr std::size_t kMostNamed = 40;  // A few lines of a terminal.
    std::vector<std::string> phrases;
    for (std::size_t k = 0; k < std::min(set.members.size(), kMostNamed); ++k)
        phrases.push_back(phrase_for(set.members[k]));
    if (const std::size_t more = set.members.size() - phrases.size(); more > 0)
        phrases.push_back(fmt::format("and {} more, which the report lists", more));
    const auto open = std::ranges::count(set.members, false, &InfeasibleSet::Member::is_needed);
    return {fmt::format("These cannot hold together: {}.", fmt::join(phrases, ", ")),
            open == 0 ? "The set is minimal: without any one of them, the others can."
                      : fmt::format("The set may not be minimal: {} of them could not be tested "
                                    "within the limits.",
                                    open)};
}

std::optional<double> absolute_gap(std::optional<double> objective, std::optional<double> bound) {
    if (!objective || !bound) return std::nullopt;
    return std::abs(*objective - *bound);
}

std::optional<double> relative_gap(std::optional<double> objective, std::optional<double> bound) {
    if (!objective || !bound) return std::nullopt;
    if (*objective == *bound) return 0;
    const double gap = std::abs(*objective - *bound) / std::abs(*objective);
    return std::isfinite(gap) ? std::optional(gap) : std::nullopt;
}

}  // namespace rltasl
