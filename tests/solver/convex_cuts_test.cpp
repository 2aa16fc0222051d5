// Cuts that see the convexity of a whole expression must hold on all of its graph, and touch it.

#include <gtest/gtest.h>

#include <functional>

#include "relations/continuous.hpp"
#include "tests/solver/random_models.hpp"
#include "tests/solver/separation.hpp"

namespace rltasl::testing {
namespace {

/// A model whose later variables are functions of the first two, which are positive.
class Expression {
  public:
    explicit Expression(RandomModels& random) : random_(random) {
        for (int k = 0; k < 2; ++k)
            model.add_continuous(0.01, random.whole(0, 1) == 0 ? kInfinity : 1e3);
    }

    Model model;
    const VariableId x{0};
    const VariableId y{1};

    VariableId apply(const rltasl::Shape& shape, VariableId argument) {
        const auto f = make_continuous(shape);
        const VariableId result = add(f->range(model.variables[argument].bounds),
                                      [=](const Point& p) { return f->value(p[argument]); });
        model.relations.push_back({f, {result, argument}});
        return result;
    }

    VariableId quotient(const Polynomial& dividend, const Polynomial& divisor) {
        const VariableId t = add(
            {0, kInfinity}, [=](const Point& p) { return dividend.value(p) / divisor.value(p); });
        model.add_constraint(0, t * divisor - dividend, 0);
        return t;
    }

    /// Counts the cuts at a random point that is off the graph, and checks them on it.
    std::size_t checked_cuts(std::string_view name) {
        const LiftedModel lifted(model);
        LiftedPoint relaxed;
        lifted.lifting.lift(sample(), relaxed);
        for (const ColumnId column : relaxed.ids()) {
            if (index(column) > 2) relaxed[column] *= random_.real({0.5, 1.5});
        }
        const std::vector<Constraint> cuts = cuts_of(name, lifted, model.box(), relaxed);
        for (int k = 0; k < 100; ++k) {
            Point point = sample();
            // Nearby points are those that a cut comes closest to.
            if (k % 2 == 0)
                point = completed(relaxed[Lifting::column(x)] * (1 + k * 1e-9),
                                  relaxed[Lifting::column(y)]);
            for (const Constraint& cut : cuts) {
                double mass = 0;
                for (const Term& term : cut.body.terms())
                    mass += std::abs(term.coefficient * term.monomial.value(point));
                // The point itself is rounded.
                EXPECT_GE(cut.body.value(point) + 1e-14 * mass, cut.sides.lower);
            }
        }
        return cuts.size();
    }

  private:
    VariableId add(Interval bounds, std::function<double(const Point&)> formula) {
        formulas_.push_back(std::move(formula));
        return model.add_continuous(bounds.lower, bounds.upper);
    }

    Point sample() {
        return completed(std::exp(random_.real({-4, 3})), std::exp(random_.real({-4, 3})));
    }

    [[nodiscard]] Point completed(double first, double second) const {
        Point point;
        point.items() = {first, second};
        for (const auto& formula : formulas_) point.push_back(formula(point));
        return point;
    }

    RandomModels& random_;
    std::vector<std::function<double(const Point&)>> formulas_;
};

template <typename Build>
void expect_valid_cuts(std::string_view name, Build build) {
    RandomModels random(31);
    std::size_t count = 0;
    for (int trial = 0; trial < 300; ++trial) {
        SCOPED_TRACE(trial);
        Expression expression(random);
        expression.model.objective = build(expression, random);
        count += expression.checked_cuts(name);
    }
    EXPECT_GT(count, 30);
}

TEST(ConvexCuts, OfPerspectivesHold) {
    expect_valid_cuts("perspectives", [](Expression& e, RandomModels& random) {
        const Polynomial weight = 0.001 + 0.999 * Polynomial(e.y);
        const Polynomial t = e.quotient(e.x, weight);
        if (random.whole(0, 1) == 0) return weight * t * t;
        return -weight * e.apply(shape_of(Elementary::kLog), e.quotient(1 + 0.3 * t, 1));
    });
}

TEST(ConvexCuts, OfSignomialsHold) {
    expect_valid_cuts("signomials", [](Expression& e, RandomModels& random) {
        const auto raised = [&](VariableId j) {
            return e.apply(power_shape(random.whole(-8, 8) / 5.0 + 0.1), j);
        };
        const Polynomial first = raised(e.x);
        if (random.whole(0, 1) == 0) return first * raised(e.y);
        return Polynomial(raised(e.quotient(3 * first, e.y)));
    });
}

TEST(ConvexCuts, OfLogSumsHold) {
    expect_valid_cuts("log sums", [](Expression& e, RandomModels& random) {
        const auto part = [&](VariableId j) {
            return random.real({0.1, 5}) * Polynomial(e.apply(shape_of(Elementary::kExp), j));
        };
        const Polynomial first = part(e.x);
        const Polynomial sum = first + part(e.y) + random.whole(0, 2);
        return Polynomial(e.apply(shape_of(Elementary::kLog), e.quotient(sum, 1)));
    });
}

}  // namespace
}  // namespace rltasl::testing
