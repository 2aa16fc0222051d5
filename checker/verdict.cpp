#include "checker/verdict.hpp"

#include <cmath>

#include "checker/point.hpp"
#include "checker/refusal.hpp"
#include "checker/steps.hpp"

namespace rltasl::check {
namespace {

/// Calls `task`, and has any refusal name the file.
template <typename Task>
auto about(const char* file, const Task& task) {
    try {
        return task();
    } catch (const Refusal& refusal) {
        throw Refusal(refusal.fault, text(file, ": ", refusal.what()));
    }
}

/// Returns the objective's number.
std::size_t read_counts(ProofReader& in, const NlFile& nl) {
    const std::uint64_t objective = in.nat();
    const std::uint64_t variables = in.nat();
    const std::uint64_t rows = in.nat();
    if (variables != nl.bounds.size() || rows != nl.rows.size()) {
        invalid("it is for another model, with ", variables, " variables and ", rows,
                " rows; this one has ", nl.bounds.size(), " and ", nl.rows.size());
    }
    if (objective > nl.objectives.size()) {
        invalid("it is for another model, which has an objective ", objective);
    }
    return objective;
}

}  // namespace

Verdict check(std::string_view model, std::istream& proof) {
    const NlFile nl = about("the model", [&] { return read_nl(model); });
    ProofReader in = about("the proof", [&] { return ProofReader(proof); });
    const std::size_t number = about("the proof", [&] { return read_counts(in, nl); });
    Monomials monomials;
    const Model expanded = about("the model", [&] { return expand(nl, number, monomials); });
    const Ending ending = about("the proof", [&] { return check_steps(in, expanded, monomials); });

    Verdict verdict;
    verdict.objective_number = number;
    verdict.objective_count = nl.objectives.size();
    verdict.is_maximised = number > 0 && nl.is_maximised[number - 1];
    const auto own_sense = [&](double f) { return verdict.is_maximised ? 0 - f : f; };
    verdict.is_infeasible = ending.claim.infinity > 0;
    verdict.bound = own_sense(ending.claim.to_double(Rounding::kDown));
    // A bound on the constant 0 must not pass for one on the model's objective.
    if (number == 0 && !nl.objectives.empty()) verdict.bound = -HUGE_VAL;
    if (ending.point.empty()) return verdict;
    if (ending.point.size() != nl.bounds.size()) {
        invalid("the proof: its point has ", ending.point.size(), " values for ", nl.bounds.size(),
                " variables");
    }
    try {
        const Appraisal appraisal = appraise(ending.point, expanded, nl.rows.size(), monomials);
        verdict.objective = own_sense(appraisal.f.to_double(Rounding::kNearest));
        verdict.violation = appraisal.violation.to_double(Rounding::kUp);
        verdict.has_roots = appraisal.has_roots;
    } catch (const Refusal& refusal) {
        verdict.why_undefined = refusal.what();
    }
    return verdict;
}

}  // namespace rltasl::check
