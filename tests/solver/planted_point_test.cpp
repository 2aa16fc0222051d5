#include <gtest/gtest.h>

#include <map>

#include "presolve/rule.hpp"
#include "relations/continuous.hpp"
#include "relations/ordered_set.hpp"
#include "tests/solver/random_models.hpp"

namespace rltasl::testing {
namespace {

/// A model that is hard on arithmetic, and a point that is feasible in it with no room to spare.
/// The coordinates of the point are fractions such as 1,000,000 + 3/7.
class PlantedModel {
  public:
    explicit PlantedModel(unsigned seed) : random_(seed) {
        for (int k = random_.whole(3, 6); k > 0; --k) add_variable();
        model.objective.body = polynomial(random_.whole(1, 3), 4);
        for (int k = random_.whole(1, 4); k > 0; --k) add_some_rows();
    }

    ExactModel model;
    Curve point;

  private:
    template <typename T>
    T one_of(std::initializer_list<T> choices) {
        return choices.begin()[random_.whole(0, static_cast<int>(choices.size()) - 1)];
    }

    Number coefficient() {
        return one_of({-1.0, 1.0}) * Number::datum(one_of({1.0, 1.0, 3.0, 0.1, 0.7, 1e4, 1e-5})) /
               one_of({1.0, 1.0, 3.0, 49.0});
    }

    VariableId any_variable() { return VariableId{random_.whole(0, point.size() - 1)}; }

    VariableId add(Interval bounds, const Number& value, bool is_integer = false) {
        point.push_back(value);
        return model.variables.push_back({.bounds = bounds, .is_integer = is_integer});
    }

    void add_variable() {
        const bool is_integer = random_.whole(0, 3) == 0;
        const Number value = Number(one_of({0.0, 0.0, 0.0, 2e4, -1e6})) +
                             Number(random_.whole(0, 7)) / (is_integer ? 1 : one_of({1, 3, 7, 10}));
        const auto room = [&] { return one_of({0.0, 0.0, 1.0, 2.0, 1e3, kInfinity}); };
        add({value.enclosure().lower - room(), value.enclosure().upper + room()}, value,
            is_integer);
    }

    /// In the variables' distances from round numbers near the point, multiplied out.
    ExactPolynomial polynomial(int degree, int terms) {
        ExactPolynomial sum;
        for (int k = 0; k < terms; ++k) {
            ExactPolynomial product = coefficient();
            for (int factors = random_.whole(1, degree); factors > 0; --factors) {
                const VariableId j = any_variable();
                const Number origin = 100 * std::round(point[j].constant().nearest() / 100);
                product = product * (ExactPolynomial(j) - origin);
            }
            sum = sum + product;
        }
        return sum;
    }

    ExactPolynomial through_the_point(const ExactPolynomial& body) const {
        return body - along(body, point);
    }

    void add_tight_row(const ExactPolynomial& body, Interval sides) {
        model.constraints.push_back({through_the_point(body), sides});
    }

    /// c·x² ≤ t·b, plain or as a difference of squares. A row may switch x off with b.
    void add_switched_cone() {
        const int on = random_.whole(0, 1);
        const Number c = one_of({1.0, 0.7});
        const Number size = Number(on) / 3;
        const Number height = on == 1 ? c * size * size : one_of({0.0, 2.0, -1.0});
        const ExactPolynomial x = add({0, kInfinity}, size);
        const ExactPolynomial t = add({height < 0 ? -1.0 : 0.0, kInfinity}, height);
        const ExactPolynomial b = add({0, 1}, on, true);
        if (random_.whole(0, 3) > 0) model.constraints.push_back({x - b, {-kInfinity, 0}});
        if (random_.whole(0, 1) == 0) return add_tight_row(c * x * x - t * b, {-kInfinity, 0});
        const ExactPolynomial y = add({}, (height - on) / 2);
        const ExactPolynomial z = add({one_of({-1.0, -kInfinity}), kInfinity}, (height + on) / 2);
        add_tight_row(t - b - Number(2) * y, {0, 0});
        add_tight_row(t + b - Number(2) * z, {0, 0});
        add_tight_row(c * x * x + y * y - z * z, {-kInfinity, 0});
    }

    /// A product of x and a binary, which a row may switch off, leave open, or switch the other
    /// way.
    void add_switched_product(const ExactPolynomial& body, Interval sides) {
        const int on = random_.whole(0, 1);
        const int kind = random_.whole(0, 3);
        const bool is_zero = (kind < 2 && on == 0) || (kind == 2 && on == 1);
        const ExactPolynomial x = add({0, 2}, is_zero ? Number() : Number(1) / 3);
        const ExactPolynomial b = add({0, 1}, on, true);
        if (kind < 3) {
            model.constraints.push_back(
                {x - Number(2) * (kind < 2 ? b : Number(1) - b), {-kInfinity, 0}});
        }
        add_tight_row(body + coefficient() * x * b * one_of<ExactPolynomial>({Number(1), x}),
                      sides);
    }

    /// A sum times one factor, and maybe in a second row, where one weight may differ.
    void add_common_factor(const ExactPolynomial& body, Interval sides) {
        const ExactPolynomial factor = any_variable();
        // The same for all, since presolve may order those that can change places.
        const Number value = Number(random_.whole(0, 9)) / 7;
        ExactPolynomial sum;
        ExactPolynomial member;
        for (int k = 0; k < 3; ++k) {
            member = add({0, one_of({2.0, kInfinity})}, value);
            sum = sum + coefficient() * member;
        }
        add_tight_row(body + factor * sum, sides);
        const ExactPolynomial other = sum + Number(random_.whole(0, 1)) * member;
        if (random_.whole(0, 1) == 0)
            add_tight_row(other * one_of<ExactPolynomial>({Number(3), factor}), sides);
    }

    void add_some_rows() {
        const Interval sides = one_of<Interval>({{0, 0}, {0, kInfinity}, {-kInfinity, 0}});
        ExactPolynomial& objective = model.objective.body;
        const ExactPolynomial body = polynomial(random_.whole(1, 2), random_.whole(1, 3));
        switch (random_.whole(0, 15)) {
            case 0:  // The same body twice.
                add_tight_row(body, {0, kInfinity});
                return add_tight_row(-body, sides);
            case 1:  // A row that a binary switches off.
                return add_tight_row(body - Number(1e9) * add({0, 1}, 0, true), {-kInfinity, 0});
            case 2: {  // A variable that stands for a part of the objective.
                const ExactPolynomial t = add({}, coefficient());
                objective = objective + t;
                return add_tight_row(body - coefficient() * t, sides);
            }
            case 3:  // A price times a slack.
                objective = objective + add({0, kInfinity}, 2) * through_the_point(body);
                return add_tight_row(body, {0, kInfinity});
            case 4:  // A sum of squares.
                return add_tight_row(
                    exact_power(polynomial(1, 3), 2) + exact_power(polynomial(1, 2), 2), sides);
            case 5:  // A variable along which the objective is concave.
                objective = objective + add({-0.1, 0.7}, Number(1) / 3) * polynomial(1, 1);
                return;
            case 6:  // No other factor has that range, or presolve could order the two.
                return add_tight_row(
                    exact_power(ExactPolynomial(any_variable()) * add({0, 2.5}, 1), 16), sides);
            case 7: {  // A function, whose result a row may use.
                const Number size = Number(random_.whole(0, 9)) / 7;
                const VariableId y = add({}, size);
                model.relations.push_back(
                    {make_continuous(shape_of(Elementary::kAbs)), {y, add({-2, 1}, -size)}});
                return add_tight_row(random_.whole(0, 1) == 0 ? body : body + y, sides);
            }
            case 8: {  // Two variables that can change places.
                const ExactPolynomial x = add({0, 3}, Number(1) / 3);
                return add_tight_row(body + x * add({0, 3}, Number(1) / 3), sides);
            }
            case 9: {  // A slack, in one row or two.
                const ExactPolynomial slack =
                    add({0.1, one_of({2.0, kInfinity})}, one_of({0.1, 2.0}));
                if (random_.whole(0, 1) == 0)
                    add_tight_row(polynomial(1, 2) + slack, {0, kInfinity});
                return add_tight_row(body + coefficient() * slack, sides);
            }
            case 10:
                return add_switched_cone();
            case 13: {  // The positive and the negative part of the body.
                const Number value = along(body, point).constant();
                const VariableId u = add({0, kInfinity}, std::max(value, Number()));
                const VariableId v = add({0, kInfinity}, std::max(-value, Number()));
                model.relations.push_back(relation_of({1, {u, v}}));
                return add_tight_row(body - u + v, {0, 0});
            }
            case 14:
                return add_switched_product(body, sides);
            case 15:
                return add_common_factor(body, sides);
            default:
                return add_tight_row(body, sides);
        }
    }

    RandomModels random_;
};

/// Follows a point through presolve, in exact arithmetic.
class Follower {
  public:
    explicit Follower(const PlantedModel& planted)
        : reduction(planted.model),
          point_(planted.point),
          origins_(point_.size()),
          value_(at_point(planted.model.objective.body)) {}

    Reduction reduction;

    /// Whether the point is still feasible, and no worse.
    [[nodiscard]] ::testing::AssertionResult survives() {
        follow_shifts();
        follow_new_variables();
        const ExactModel& model = reduction.model;
        if (reduction.is_infeasible) return ::testing::AssertionFailure() << "infeasible";
        for (const VariableId j : point_.ids()) {
            if (!reduction.is_eliminated(j) && !holds({j, model.variables[j].bounds})) {
                return ::testing::AssertionFailure() << "out of the bounds of " << index(j);
            }
        }
        if (!std::ranges::all_of(model.constraints, [&](const auto& row) { return holds(row); })) {
            return ::testing::AssertionFailure() << "a row is violated";
        }
        return ::testing::AssertionResult(at_point(model.objective.body) - model.objective.error <=
                                          value_);
    }

  private:
    [[nodiscard]] Number at_point(const ExactPolynomial& p) const {
        return along(p, point_).constant();
    }

    [[nodiscard]] bool holds(const ExactRow& row) const {
        const Number value = at_point(row.body);
        return value + row.error >= row.sides.lower && value - row.error <= row.sides.upper;
    }

    void follow_shifts() {
        const Presolved presolved = reduction.finish();
        const Curve origins = presolved.postsolve.restore(Curve(presolved.model.variables.size()));
        for (const VariableId j : origins.ids()) point_[j] = point_[j] + origins_[j] - origins[j];
        origins_ = origins;
    }

    /// The new variables are either all binaries for the ends of ranges, or have an equation each.
    void follow_new_variables() {
        const ExactModel& model = reduction.model;
        std::vector<VariableId> added;
        while (point_.size() < model.variables.size()) added.push_back(point_.push_back({}));
        if (!added.empty() && model.variables[added[0]].is_integer) return take_best_ends(added);
        const auto occurrences = find_occurrences(model);
        // Later variables may define earlier ones, so this goes round until all are settled.
        for (std::size_t pass = 0; pass < added.size(); ++pass) {
            for (const VariableId j : added) {
                const auto defines = [&](int i) {
                    return model.constraints[i].body.coefficient({j}) == -1;
                };
                const int row = *std::find_if(occurrences[j].rows.rbegin(),
                                              occurrences[j].rows.rend(), defines);
                point_[j] = point_[j] + at_point(model.constraints[row].body);
            }
        }
    }

    void take_best_ends(const std::vector<VariableId>& binaries) {
        const ExactPolynomial& objective = reduction.model.objective.body;
        Curve trial = point_;
        for (unsigned ends = 1; ends < 1U << binaries.size(); ++ends) {
            for (std::size_t k = 0; k < binaries.size(); ++k)
                trial[binaries[k]] = Number(ends >> k & 1U);
            if (along(objective, trial).constant() < at_point(objective)) point_ = trial;
        }
    }

    Curve point_;
    Curve origins_;
    Number value_;
};

TEST(PlantedPoint, SurvivesEveryRuleOfPresolve) {
    std::vector<ListedRule> rules(presolve_rules().begin(), presolve_rules().end());
    std::map<std::string_view, int> changes;
    for (unsigned seed = 0; seed < 4000; ++seed) {
        const PlantedModel planted(seed);
        Follower follower(planted);
        for (int round = 0; round < 2; ++round) {
            std::shuffle(rules.begin(), rules.end(), std::mt19937(seed + round));
            for (const auto& [name, stage, apply, has_proof] : rules) {
                // The follower cannot see the shift of a variable that presolve has added.
                const bool has_grown =
                    follower.reduction.model.variables.size() > planted.point.size();
                if (has_grown && name == "recentring") continue;
                const bool changed = apply(follower.reduction);
                changes[name] += changed ? 1 : 0;
                if (!changed && !follower.reduction.is_infeasible) continue;
                ASSERT_TRUE(follower.survives()) << name << ", with the seed " << seed;
            }
        }
    }
    for (const auto& [name, count] : changes) EXPECT_GE(count, 10) << name;
}

}  // namespace
}  // namespace rltasl::testing
