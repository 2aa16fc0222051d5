#include "tests/formats/reading.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "asl_driver/files.hpp"
#include "expression/translate.hpp"
#include "expression/written_judge.hpp"

namespace rltasl::formats {
namespace {

std::string stated(const Polynomial& polynomial, const Model& model) {
    std::vector<std::string> terms;
    for (const Term& term : polynomial.terms()) {
        std::vector<std::string> factors;
        for (const VariableId x : term.monomial) factors.push_back(model.variables[x].name);
        terms.push_back(fmt::format("{}{}{}", term.coefficient, factors.empty() ? "" : " ",
                                    fmt::join(factors, "*")));
    }
    return terms.empty() ? "0" : fmt::format("{}", fmt::join(terms, " + "));
}

std::string stated(Interval range) {
    return fmt::format("[{}, {}]", range.lower + 0.0, range.upper + 0.0);
}

}  // namespace

std::string sample(const std::string& name) {
    return read_file(RLTASL_SOURCE_DIR "/tests/formats/samples/" + name);
}

std::string edited(std::string text, std::string_view from, std::string_view to) {
    return text.replace(text.find(from), from.size(), to);
}

std::string stated(const std::string& text, std::string_view path) {
    const nl::Problem problem = parse_model(text, path);
    const Model model = nearest(translate(problem, problem.objectives.at(0)).model);
    std::string out = model.sense == Sense::kMinimise ? "min " : "max ";
    out += stated(model.objective, model);
    for (const Constraint& row : model.constraints) {
        out += fmt::format("; {}: {} in {}", row.name, stated(row.body, model), stated(row.sides));
    }
    for (const Variable& x : model.variables) {
        out += fmt::format("; {}{} {}", x.is_integer ? "int " : "", x.name, stated(x.bounds));
    }
    for (const SpecialOrderedSet& set : problem.ordered_sets) {
        out += fmt::format("; SOS{}", set.order);
        for (const VariableId x : set.members) out += " " + model.variables[x].name;
    }
    return out;
}

double violation_at(const nl::Problem& problem, std::vector<double> point) {
    const auto residuals = nl::WrittenJudge(problem, {}).residuals(Point(std::move(point)));
    return residuals ? largest_violation(*residuals) : kInfinity;
}

testing::AssertionResult is_refused(const std::string& text, std::string_view path, int line,
                                    std::string_view words) {
    try {
        static_cast<void>(parse_model(text, path));
    } catch (const UserError& error) {
        const std::string_view message = error.what();
        const bool fits = message.starts_with(fmt::format("{}, line {}: ", path, line)) &&
                          message.find(words) != std::string_view::npos;
        return testing::AssertionResult(fits) << message;
    }
    return testing::AssertionFailure() << "it reads as " << stated(text, path);
}

}  // namespace rltasl::formats
