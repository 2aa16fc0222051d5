#include "study/learning/features.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <numeric>
#include <unordered_map>
#include <unordered_set>

#include "study/learning/graph.hpp"

namespace rltasl::study {
namespace {

constexpr int kFeaturesFormat = 1;

/// Forests compare in single precision, which the variance of a few wide ranges would overflow.
constexpr double kLargestValue = 1e30;

/// A product of k variables has 2^k divisors, so counting them has to stop somewhere.
constexpr std::size_t kMaxRltVariables = 1'000'000;

using Sample = std::vector<double>;

double capped(double value) { return std::clamp(value, -kLargestValue, kLargestValue); }

/// A ratio of counts, in which a missing whole counts as one.
double per(auto part, auto whole) {
    return static_cast<double>(part) / std::max(1.0, static_cast<double>(whole));
}

double share(const auto& items, auto predicate) {
    return per(std::count_if(items.begin(), items.end(), predicate), items.size());
}

double mean(const Sample& sample) {
    return per(std::accumulate(sample.begin(), sample.end(), 0.0), sample.size());
}

double variance(Sample sample) {
    const double centre = mean(sample);
    for (double& value : sample) value = (value - centre) * (value - centre);
    return mean(sample);
}

double median(Sample sample) {
    if (sample.empty()) return 0;
    std::sort(sample.begin(), sample.end());
    return std::midpoint(sample[(sample.size() - 1) / 2], sample[sample.size() / 2]);
}

/// Which monomials occur where. Constants are left out, and a definition counts as an equality.
struct Incidence {
    explicit Incidence(const Model& model) : constraints(model.constraints) {
        for (const auto& [variable, value] : model.definitions) {
            constraints.push_back({.body = value - variable, .sides = {0, 0}});
        }
        std::unordered_map<Monomial, int, MonomialHash> position;
        const auto add_row = [&](const Polynomial& polynomial) {
            std::vector<int>& row = rows.emplace_back();
            for (const auto& [coefficient, monomial] : polynomial.terms()) {
                if (monomial.degree() == 0) continue;
                const auto [entry, is_new] = position.try_emplace(monomial, monomials.size());
                if (is_new) monomials.push_back(monomial);
                row.push_back(entry->second);
                coefficients.push_back(capped(coefficient));
            }
        };
        add_row(model.objective);
        for (const Constraint& constraint : constraints) add_row(constraint.body);
    }

    std::vector<Constraint> constraints;
    std::vector<Monomial> monomials;     ///< Each one once.
    std::vector<std::vector<int>> rows;  ///< The objective's monomials, then each constraint's.
    Sample coefficients;
};

Features variable_features(const Model& model, const Incidence& incidence) {
    const int count = model.variables.size();
    Sample ranges;
    for (const Variable& variable : model.variables) {
        if (variable.bounds.is_finite()) ranges.push_back(capped(variable.bounds.width()));
    }
    Sample densities(count);
    std::vector<int> degrees(count);
    for (const Monomial& monomial : incidence.monomials) {
        monomial.for_each_power([&](VariableId variable, int /*exponent*/) {
            densities[index(variable)] += per(1, incidence.monomials.size());
            degrees[index(variable)] = std::max(degrees[index(variable)], monomial.degree());
        });
    }
    Sample appearances(count);
    for (const VariableId variable : model.objective.variables()) ++appearances[index(variable)];
    for (const Constraint& constraint : incidence.constraints) {
        for (const VariableId variable : constraint.body.variables()) {
            ++appearances[index(variable)];
        }
    }
    return {{"variables", count},
            {"variable_density_variance", variance(densities)},
            {"range_mean", mean(ranges)},
            {"range_median", median(ranges)},
            {"range_variance", variance(ranges)},
            {"appearances_mean", mean(appearances)},
            {"appearances_variance", variance(appearances)},
            {"variables_up_to_degree_1", share(degrees, [](int degree) { return degree <= 1; })},
            {"variables_up_to_degree_2", share(degrees, [](int degree) { return degree <= 2; })},
            {"variables_per_constraint", per(count, incidence.constraints.size())},
            {"variables_per_degree", per(count, model.degree())}};
}

Features constraint_features(const std::vector<Constraint>& rows) {
    return {
        {"constraints", rows.size()},
        {"equality_constraints", share(rows, [](auto& row) { return row.sides.is_point(); })},
        {"linear_constraints", share(rows, [](auto& row) { return row.body.degree() <= 1; })},
        {"quadratic_constraints", share(rows, [](auto& row) { return row.body.degree() == 2; })}};
}

bool is_linear(const Monomial& monomial) { return monomial.degree() == 1; }
bool is_quadratic(const Monomial& monomial) { return monomial.degree() == 2; }

Features monomial_features(const Model& model, const Incidence& incidence) {
    const std::size_t count = incidence.monomials.size();
    const std::size_t in_objective = incidence.rows.front().size();
    const std::size_t in_constraints = incidence.coefficients.size() - in_objective;

    // There are (n + d choose d) monomials up to degree d, one of them constant.
    double possible = 1;
    const int degree = model.degree();
    for (int d = 1; d <= degree; ++d) possible = possible * (model.variables.size() + d) / d;

    return {
        {"monomials", count},
        {"linear_monomials", share(incidence.monomials, is_linear)},
        {"quadratic_monomials", share(incidence.monomials, is_quadratic)},
        {"monomials_in_objective", per(in_objective, count)},
        {"monomials_in_a_constraint", per(in_constraints, count * incidence.constraints.size())},
        {"monomials_per_constraint", per(count, incidence.constraints.size())},
        {"coefficient_mean", mean(incidence.coefficients)},
        {"coefficient_variance", variance(incidence.coefficients)},
        {"degree", degree},
        {"density", per(count, possible - 1)}};
}

/// The columns of the J-set relaxation are the variables and the divisors of the monomials.
Features rlt_features(const Model& model, const Incidence& incidence) {
    std::unordered_set<Monomial, MonomialHash> columns;
    for (const VariableId variable : model.variables.ids()) columns.insert({variable});
    std::vector<Monomial> pending = incidence.monomials;
    while (!pending.empty() && columns.size() < kMaxRltVariables) {
        const Monomial monomial = std::move(pending.back());
        pending.pop_back();
        if (!columns.insert(monomial).second) continue;
        monomial.for_each_power([&](VariableId variable, int /*exponent*/) {
            pending.push_back(monomial.without(variable));
        });
    }
    return {{"linear_rlt_variables", share(columns, is_linear)},
            {"quadratic_rlt_variables", share(columns, is_quadratic)},
            {"rlt_variables_per_constraint", per(columns.size(), incidence.constraints.size())}};
}

/// The variables intersection graph joins variables that share a monomial.
Graph vig(const Model& model, const Incidence& incidence) {
    std::vector<Graph::Edge> edges;
    for (const Monomial& monomial : incidence.monomials) {
        monomial.for_each_power([&](VariableId a, int /*exponent*/) {
            for (const VariableId b : monomial) {
                if (a < b) edges.emplace_back(index(a), index(b));
            }
        });
    }
    return {model.variables.size(), edges};
}

/// The constraints-monomials intersection graph joins each row to its monomials.
Graph cmig(const Incidence& incidence) {
    std::vector<Graph::Edge> edges;
    int vertices = static_cast<int>(incidence.monomials.size());
    for (const std::vector<int>& row : incidence.rows) {
        for (const int monomial : row) edges.emplace_back(monomial, vertices);
        ++vertices;
    }
    return {vertices, edges};
}

Features graph_features(const std::string& name, const Graph& graph) {
    return {{name + "_density", density(graph)},
            {name + "_modularity", modularity(graph)},
            {name + "_treewidth", treewidth_bound(graph)},
            {name + "_transitivity", transitivity(graph)}};
}

}  // namespace

Features compute_features(const Model& model) {
    const Incidence incidence(model);
    Features features = variable_features(model, incidence);
    features.merge(constraint_features(incidence.constraints));
    features.merge(monomial_features(model, incidence));
    features.merge(rlt_features(model, incidence));
    features.merge(graph_features("vig", vig(model, incidence)));
    features.merge(graph_features("cmig", cmig(incidence)));
    for (auto& [name, value] : features) value = capped(value);
    return features;
}

std::string features_json(const Features& features) {
    return nlohmann::ordered_json{{"format", kFeaturesFormat}, {"features", features}}.dump(2) +
           '\n';
}

}  // namespace rltasl::study
