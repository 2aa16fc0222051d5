// Checks a proof against a model, and evaluates the proof's point.
#pragma once

#include <optional>

#include "checker/steps.hpp"

namespace rltasl::check {

/// What a valid proof shows. Values are in the model's own sense.
struct Verdict {
    std::size_t objective_number = 0;  ///< From 1, or 0 for none.
    int sense = 1;                     ///< −1 if the objective is maximised.
    bool is_infeasible = false;
    double bound = 0;  ///< Rounded towards the weaker claim. It may be infinite.
    std::optional<double> objective, violation;  ///< At the point. The violation is rounded up.
    bool has_roots = false;
    std::string why_undefined;  ///< If there is a point, but it has no value.
};

inline Number evaluate(const Polynomial& p, const std::vector<Number>& x) {
    Number sum;
    for (auto [monomial, value] : p) {
        for (const int j : monomial) value *= x[j];
        limit_size(sum += value);
    }
    return sum;
}

inline Number evaluate(const Recipe& recipe, const std::vector<Number>& x) {
    if (recipe.root == 0) return std::max(evaluate(recipe.p, x), Number(0));
    const Number divisor = evaluate(recipe.q, x);
    if (divisor == 0) invalid("it divides by 0");
    Number value = evaluate(recipe.p, x) / divisor;
    if (recipe.root == 1) return value;
    if (value < 0) invalid("it takes a root of a negative number");
    const auto bits = 210 + mpz_sizeinbase(value.get_den_mpz_t(), 2) / recipe.root;
    mpz_class scaled(value << (recipe.root * bits));
    mpz_root(scaled.get_mpz_t(), scaled.get_mpz_t(), recipe.root);
    return Number(scaled) >> bits;
}

/// No claim rests on this. Complementarity shows in the ranges and sets of the added variables.
inline void appraise(const std::vector<double>& point, const Model& model, std::size_t rows,
                     Verdict& verdict) {
    for (const double value : point) {
        if (!std::isfinite(value)) invalid("a value is not finite");
    }
    std::vector<Number> x(point.begin(), point.end());
    for (const Recipe& recipe : model.recipes) {
        x.push_back(evaluate(recipe, x));
        verdict.has_roots = verdict.has_roots || recipe.root > 1;
    }
    Number worst;
    const auto note = [&](const Number& value, const Interval& allowed) {
        if (allowed.lower.infinity == 0)
            worst = std::max<Number>(worst, allowed.lower.value - value);
        if (allowed.upper.infinity == 0)
            worst = std::max<Number>(worst, value - allowed.upper.value);
    };
    for (std::size_t j = 0; j < x.size(); ++j) {
        note(x[j], model.ranges[j]);
        if (model.is_integer[j]) note(x[j], Interval::point(round_down(x[j] + 0.5)));
    }
    for (const Fact& row : std::span(model.facts).first(rows))
        note(evaluate(row.polynomial, x), row.interval);
    for (const auto& [order, members] : model.sets) {
        Number before;  // Of two members that are too far apart, the smaller counts.
        for (std::size_t k = order; k < members.size(); ++k) {
            before = std::max<Number>(before, abs(x[members[k - order]]));
            note(std::min<Number>(before, abs(x[members[k]])), Interval::point(0));
        }
    }
    verdict.objective = to_double(verdict.sense * x.back(), 0);
    verdict.violation = to_double(worst, 1);
}

/// Calls `task`, and has any refusal name the file.
auto about(const char* file, const auto& task) try { return task(); } catch (Refusal& refusal) {
    refusal.message = text("the ", file, ": ", refusal.message);
    throw;
}

/// Throws a Refusal unless the proof is valid for the .nl file with those bytes.
inline Verdict check(std::string_view nl_bytes, std::istream& proof) {
    const NlFile nl = about("model", [&] { return NlReader(nl_bytes).read(); });
    CaseReader in = about("proof", [&] { return CaseReader(proof); });
    const auto counts = about("proof", [&] { return std::array{in.nat(), in.nat(), in.nat()}; });
    const std::size_t number = counts[0];
    if (number > nl.objectives.size() || counts[1] != nl.bounds.size() ||
        counts[2] != nl.rows.size()) {
        invalid("the proof is for another model, with ", counts[1], " variables, ", counts[2],
                " rows and an objective ", number);
    }
    const Model model = about("model", [&] { return Model(nl, number); });
    const auto [claim, point] = about("proof", [&] { return Steps(in, model).run(); });

    Verdict verdict;
    verdict.objective_number = number;
    verdict.sense = number > 0 && nl.objectives[number - 1].is_maximised ? -1 : 1;
    verdict.is_infeasible = claim.infinity > 0;
    verdict.bound = (End{verdict.sense} * claim).rounded(-verdict.sense);
    // A bound on the constant 0 must not pass for one on the model's objective.
    if (number == 0 && !nl.objectives.empty()) verdict.bound = -HUGE_VAL;
    if (!point.empty() && point.size() != nl.bounds.size()) {
        invalid("the proof's point has ", point.size(), " values for ", nl.bounds.size(),
                " variables");
    }
    try {
        if (!point.empty()) appraise(point, model, nl.rows.size(), verdict);
    } catch (const Refusal& refusal) {
        verdict.why_undefined = refusal.message;
    }
    return verdict;
}

}  // namespace rltasl::check
