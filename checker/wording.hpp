// A verdict as sentences, or as JSON.
#pragma once

#include <iomanip>

#include "checker/verdict.hpp"

namespace rltasl::check {

/// The shortest text that reads back as `value`, and is not above it if `side` is −1, or not below
/// it if `side` is 1. It is the exact decimal, cut short and perhaps raised in its last place.
inline std::string safe_decimal(double value, int side) {
    std::string nearest = decimal(value);
    if (side == 0 || value == 0 || std::isinf(value)) return nearest;
    const bool has_exponent = nearest.find('e') != std::string::npos;
    constexpr int kPlaces = 800;  // No double has more significant digits.
    const std::string exact =
        text(has_exponent ? std::scientific : std::fixed, std::setprecision(kPlaces), value);
    const std::size_t end = std::min(exact.find('e'), exact.size());
    const bool is_outward = (side > 0) == (value > 0);
    for (std::size_t length = exact.find('.');; ++length) {
        std::string cut = exact.substr(0, length);
        const bool is_raised = is_outward && exact.find_first_not_of("0.", length) < end;
        if (cut.back() == '.' || (is_raised && cut.back() == '9')) continue;
        if (is_raised) ++cut.back();
        cut += exact.substr(end);
        double read = 0;
        std::from_chars(cut.data(), cut.data() + cut.size(), read);
        if (read == value) return cut;
    }
}

inline std::string claim_sentence(const Verdict& v) {
    if (v.claim == Verdict::Claim::kInfeasible)
        return "The proof is valid: the model has no feasible point.";
    if (v.objective_number == 0)
        return "The proof proves no bound: it is about no objective, and so claims nothing.";
    if (v.claim == Verdict::Claim::kNone)
        return "The proof proves no bound: it claims no finite one.";
    if (std::isinf(v.bound)) return "The proof is valid: its bound is too far out for a double.";
    return text("The proof is valid: no feasible point has an objective ",
                v.sense < 0 ? "above " : "below ", safe_decimal(v.bound, -v.sense),
                v.objective_number > 1 ? text(", for objective ", v.objective_number) : "", '.');
}

inline std::string point_sentence(const Verdict& v) {
    if (v.point_failure) {
        return text(v.point_failure->exit_code == 1 ? "The model is undefined at its point: "
                                                    : "Its point could not be evaluated: ",
                    v.point_failure->message, '.');
    }
    if (!v.violation) return "It holds no point.";
    return text(
        "Its point has ",
        v.objective_number > 0 ? text("the objective ", decimal(*v.objective), " and ") : "",
        "a largest violation of ", v.approximates_roots ? "at most " : "",
        safe_decimal(*v.violation, 1), '.');
}

/// What a reader might take for proved, and is not.
inline std::vector<std::string> caveats(const Verdict& v) {
    std::vector<std::string> list;
    if (v.objective_number == 0) {
        list.emplace_back(v.objectives == 0 ? "There is no objective, so no optimum is proved."
                                            : "No objective of the model is bounded.");
    }
    if (v.claim != Verdict::Claim::kInfeasible && v.violation != 0.0) {
        list.push_back(
            text(v.violation ? "The point is not shown to be exactly feasible, so it" : "It",
                 " is not proved that the model has a feasible point",
                 v.objective_number > 0 ? ", nor how far the optimum is from any bound." : "."));
    }
    if (v.approximates_roots)
        list.emplace_back("Roots at the point were approximated, within intervals of 200 bits.");
    list.emplace_back(
        "Each number of the model counts as the nearest double, so 0.1 is not exactly 1/10.");
    return list;
}

inline std::string sentences(const Verdict& v) {
    std::string all = text(claim_sentence(v), '\n', point_sentence(v), '\n');
    if (v.objective_number > 0 && v.point_gap) {
        const std::string gap = safe_decimal(*v.point_gap, 1);
        all +=
            v.attained
                ? text(
                      "The point is exactly feasible, so the optimum is proved to within a gap of ",
                      gap, ".\n")
                : text("The gap between the point and the bound is ", gap,
                       ", but is not proved.\n");
    }
    for (const std::string& caveat : caveats(v)) all += caveat + '\n';
    return all;
}

inline std::string json(const Verdict& v) {
    const auto number = [](std::optional<double> value, int side) {
        return value && std::isfinite(*value) ? safe_decimal(*value, side) : "null";
    };
    const char* const sense = v.sense < 0 ? R"("maximise")" : R"("minimise")";
    std::string list;
    for (const std::string& caveat : caveats(v))
        list += text(list.empty() ? "" : ", ", std::quoted(caveat));
    return text(R"({"valid": true, "claim": ")",
                std::array{"none", "bound", "infeasible"}[static_cast<int>(v.claim)],
                R"(", "bound": )", number(v.bound, -v.sense), R"(, "objno": )", v.objective_number,
                R"(, "sense": )", v.objective_number == 0 ? "null" : sense, R"(, "objective": )",
                number(v.objective, 0), R"(, "violation": )", number(v.violation, 1),
                R"(, "attained": )", number(v.attained, v.sense), R"(, "gap": )",
                number(v.attained ? v.point_gap : std::nullopt, 1), R"(, "point_gap": )",
                number(v.point_gap, 1), R"(, "roots_approximated": )",
                v.approximates_roots ? "true" : "false", R"(, "caveats": [)", list, "]}\n");
}

inline std::string json(const Refusal& refusal) {
    std::string all = R"({"valid": false, )";
    for (const char* key : {"claim", "bound", "objno", "sense", "objective", "violation",
                            "attained", "gap", "point_gap", "roots_approximated", "caveats"}) {
        all += text('"', key, R"(": null, )");
    }
    return text(all, R"("error": )", std::quoted(refusal.message), "}\n");
}

inline std::string sentences(const Refusal& refusal) {
    return text(refusal.exit_code == 1 ? "Invalid: " : "Unreadable: ", refusal.message, '\n');
}

}  // namespace rltasl::check
