// Checks a proof against a model.
#pragma once

#include <optional>

#include "checker/point.hpp"
#include "checker/steps.hpp"

namespace rltasl::check {

/// What a valid proof shows. Values are in the model's own sense, and but for `objective` they are
/// rounded towards the weaker claim.
struct Verdict {
    enum class Claim { kNone, kBound, kInfeasible };

    Claim claim = Claim::kNone;
    std::size_t objective_number = 0;  ///< From 1, or 0 for none.
    std::size_t objectives = 0;        ///< How many the model has.
    int sense = 1;                     ///< −1 if the objective is maximised.
    double bound = 0;                  ///< It may be infinite.

    std::optional<double> objective, violation;  ///< At the point.
    std::optional<double> point_gap;             ///< Between that objective and the bound.
    std::optional<double> attained;  ///< The objective, if the point is exactly feasible.
    bool approximates_roots = false;
    std::optional<Refusal> point_failure;  ///< If there is a point, but it got no value.

    /// The constant 0 must not pass for the model's objective.
    bool ignores_objective() const { return objective_number == 0 && objectives > 0; }
};

inline void add_point(const Appraisal& point, const End& claim, Verdict& verdict) {
    verdict.violation = to_double(point.violation, 1);
    verdict.approximates_roots = point.approximates_roots;
    if (verdict.ignores_objective()) return;
    const Number& highest = point.f.upper.value;
    verdict.objective = to_double(verdict.sense * highest, 0);
    if (claim.infinity == 0) verdict.point_gap = to_double(abs(highest - claim.value), 1);
    if (point.violation == 0) verdict.attained = to_double(verdict.sense * highest, verdict.sense);
}

/// Calls `task`, and has any refusal name the file.
auto about(const char* file, const auto& task) try { return task(); } catch (Refusal& refusal) {
    refusal.message = text("the ", file, ": ", refusal.message);
    throw;
}

/// Throws a Refusal unless the proof is valid for the .nl file with those bytes.
inline Verdict check(std::string nl_bytes, std::istream& proof) {
    const double model_work = kModelWork + kWorkPerByte * static_cast<double>(nl_bytes.size());
    allow_work(model_work);
    const NlFile nl = about("model", [&] { return read_nl(decoded(std::move(nl_bytes))); });
    CaseReader in = about("proof", [&] { return CaseReader(proof); });
    const auto counts = about("proof", [&] { return std::array{in.nat(), in.nat(), in.nat()}; });
    const std::size_t number = counts[0];
    if (number > nl.objectives.size() || counts[1] != nl.bounds.size() ||
        counts[2] != nl.rows.size()) {
        invalid("the proof is for another model, with ", counts[1], " variables, ", counts[2],
                " rows and an objective ", number);
    }
    const Model model = about("model", [&] { return Model(nl, number); });
    allow_work(kProofWork + static_cast<double>(in.size()) * (kWorkPerByte + model.size()));
    const auto [claim, point] = about("proof", [&] { return Steps(in, model).run(); });
    if (!point.empty() && point.size() != nl.bounds.size()) {
        invalid("the proof's point has ", point.size(), " values for ", nl.bounds.size(),
                " variables");
    }

    Verdict verdict;
    verdict.objective_number = number;
    verdict.objectives = nl.objectives.size();
    verdict.sense = number > 0 && nl.objectives[number - 1].is_maximised ? -1 : 1;
    if (claim.infinity == 0 && !verdict.ignores_objective()) verdict.claim = Verdict::Claim::kBound;
    if (claim.infinity > 0) verdict.claim = Verdict::Claim::kInfeasible;
    verdict.bound =
        verdict.ignores_objective() ? -HUGE_VAL : verdict.sense * claim.rounded(-1) + 0.0;
    if (point.size() != nl.bounds.size()) return verdict;
    allow_work(model_work);
    try {
        add_point(appraise(point, model, nl.rows.size()), claim, verdict);
    } catch (const Refusal& refusal) {
        verdict.point_failure = refusal;
    }
    return verdict;
}

}  // namespace rltasl::check
