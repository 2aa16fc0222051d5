// No relaxation, cut or tightening may lose a feasible point.

#include <gtest/gtest.h>

#include "bounding/first_order/first_order_bounder.hpp"
#include "bounding/first_order/products.hpp"
#include "bounding/simplex/obbt.hpp"
#include "bounding/simplex/simplex_bounder.hpp"
#include "domain/propagation.hpp"
#include "lp/simplex/native_engine.hpp"
#include "options/resolve.hpp"
#include "relations/continuous.hpp"
#include "search/planning.hpp"
#include "study/loose_relaxation.hpp"
#include "tests/solver/random_models.hpp"
#include "tests/solver/separation.hpp"
#include "tests/solver/surroundings.hpp"

namespace rltasl::testing {
namespace {

bool holds(const Box& box, const Point& point) {
    for (const VariableId j : box.ids()) {
        if (!box[j].contains(point[j])) return false;
    }
    return true;
}

/// Calls `check(model, box, point)` with a feasible point in a part of a random model's box.
template <typename Check>
void for_random_boxes(int count, Check check) {
    RandomModels random(6);
    for (int trial = 0; trial < count; ++trial) {
        SCOPED_TRACE(trial);
        const Model model = random.model({.continuous = 2 + trial % 3,
                                          .binaries = trial % 5,
                                          .integers = trial % 2,
                                          .degree = 2 + trial % 7 / 2,
                                          .terms = 4 + trial % 11});
        check(model, random.box_around(model, random.feasible_point()), random.feasible_point());
    }
}

void expect_valid(Bounder& bounder, const Model& model, const Box& box, const Point& point) {
    const double value = model.objective.value(point);
    const Box whole = model.box();
    const Bound root = bounder.bound({.box = whole});
    const Bound bound =
        bounder.bound({.box = box, .warm_start = root.warm_start.get(), .ceiling = value});
    EXPECT_LE(root.value, value);
    EXPECT_LE(bound.value, value);
    EXPECT_GT(bound.value, -kInfinity);
    for (const auto& [j, range] : bound.reductions) EXPECT_TRUE(range.contains(point[j]));
}

TEST(Validity, OfTheSimplexBounder) {
    for (const char* settings :
         {"integers=tree", "integers=tree auxbounds=loose", "preset=textbook integers=tree"}) {
        const Options options = parse_options(settings);
        for_random_boxes(150, [&](const Model& model, const Box& box, const Point& point) {
            const LiftedModel lifted(model);
            Statistics statistics;
            const Plan plan = make_plan(model, options);
            SimplexBounder bounder(relaxation_for(lifted, plan, lp::make_native_engine()),
                                   statistics, {});
            expect_valid(bounder, model, box, point);
        });
    }
}

/// An LP that goes from box to box, in any order, must prove what a new one does on each.
TEST(Validity, OfAnLpThatPersists) {
    RandomModels random(41);
    const RelaxationPlan plan = without_cuts({.adds_factors_lazily = false});
    for (int trial = 0; trial < 150; ++trial) {
        SCOPED_TRACE(trial);
        const Model model = random.model({.continuous = 2 + trial % 4,
                                          .binaries = trial % 6,
                                          .integers = trial % 3,
                                          .degree = 1 + trial % 5 / 2,
                                          .terms = 10,
                                          .linear_rows = 1 + trial % 3});
        const Point& point = random.feasible_point();
        const LiftedModel lifted(model);
        Statistics statistics;
        SimplexBounder lasting(lifted, plan, lp::make_native_engine(), statistics);
        std::vector<std::pair<Box, std::shared_ptr<const WarmStart>>> tree{{model.box(), nullptr}};
        for (int step = 0; step < 20; ++step) {
            auto [box, start] = tree[random.whole(0, step)];
            const VariableId j{random.whole(0, box.size() - 1)};
            box[j] = intersection(box[j], random.box_around(model, point)[j]);
            const Bound bound =
                lasting.bound({.box = box, .effort = Effort::kNode, .warm_start = start.get()});
            SimplexBounder fresh(lifted, plan, lp::make_native_engine(), statistics);
            ASSERT_LE(bound.value, model.objective.value(point));
            ASSERT_NEAR(bound.value, fresh.bound({.box = box}).value,
                        1e-5 * (1 + std::abs(bound.value)));
            tree.emplace_back(box, bound.warm_start);
        }
    }
}

TEST(Validity, OfTheFirstOrderBounder) {
    for_random_boxes(200, [](const Model& model, const Box& box, const Point& point) {
        const LiftedModel lifted(model, all_products(model, 2));
        FirstOrderBounder bounder(lifted);
        expect_valid(bounder, model, box, point);
    });
}

TEST(Validity, OfTheMultiplesOfEquations) {
    RandomModels random(9);
    int with_multiples = 0;
    for (int trial = 0; trial < 100; ++trial) {
        SCOPED_TRACE(trial);
        Model model =
            random.model({.continuous = 3 + trial % 2, .degree = 3 + trial % 4 / 2, .terms = 60});
        const Point& point = random.feasible_point();
        if (trial % 3 == 0) {
            model.add_constraint(model.objective.value(point), model.objective, kInfinity);
        }
        const LiftedModel lifted(model, first_order_products(model));
        with_multiples += Layout(lifted).multiples.columns.empty() ? 0 : 1;
        FirstOrderBounder bounder(lifted);
        expect_valid(bounder, model, random.box_around(model, point), point);
    }
    EXPECT_GT(with_multiples, 50);
}

TEST(Validity, OfPropagation) {
    int tightened = 0;
    for_random_boxes(3000, [&](const Model& model, const Box& box, const Point& point) {
        Propagation propagation(model);
        ASSERT_TRUE(propagation.try_to_decide(differences_between(box, model.box()),
                                              model.objective.value(point)));
        const Box& narrowed = propagation.box();
        ASSERT_TRUE(holds(narrowed, point));
        tightened += narrowed != box ? 1 : 0;
    });
    EXPECT_GT(tightened, 1000);
}

TEST(Validity, OfObbt) {
    int tightened = 0;
    for_random_boxes(150, [&](const Model& model, const Box& box, const Point& point) {
        const LiftedModel lifted(model);
        LinearRelaxation relaxation(lifted, {}, lp::make_native_engine());
        Box narrowed = box;
        ASSERT_EQ(tighten_by_obbt(relaxation, narrowed,
                                  {.variables = lifted.nonlinear_variables,
                                   .ceiling = model.objective.value(point)}),
                  Tightening::kDone);
        ASSERT_TRUE(holds(narrowed, point));
        tightened += narrowed != box ? 1 : 0;
    });
    EXPECT_GT(tightened, 100);
}

TEST(Validity, OfEveryFamilyOfCuts) {
    RandomModels noise(7);
    for (const auto& listed : separators()) {
        std::size_t count = 0;
        for_random_boxes(300, [&](Model model, Box box, Point point) {
            // A cone, x² + 1 ≤ u·v, and a variable that a binary switches off.
            const double x = point.items().back();
            const Polynomial cone =
                power(VariableId{point.size() - 1}, 2) + 1 -
                Polynomial(model.add_continuous(0, 99)) * model.add_continuous(0, 99);
            model.add_constraint(-kInfinity, cone, 0);
            const Polynomial on = model.add_integer(0, 1);
            const Polynomial flow = model.add_continuous(0, 3);
            model.add_constraint(-kInfinity, flow - 3 * on, 0);
            model.objective = model.objective + flow * flow;
            const double is_on = noise.whole(0, 1);
            for (const double value : {2.0, (x * x + 1) / 2, is_on, is_on * noise.real({0, 3})}) {
                box.push_back(model.variables[point.push_back(value)].bounds);
            }

            // A variable that must stay away from 0.
            const Polynomial away = model.add_continuous(0, 9);
            model.add_constraint(4, away * away, kInfinity);
            box.push_back({0, 9});
            point.push_back(2);

            // A sine.
            const VariableId sine = model.add_continuous(-1, 1);
            model.relations.push_back(
                {make_continuous(shape_of(Elementary::kSin)), {sine, VariableId{0}}});
            model.objective = model.objective + sine;
            box.push_back({-1, 1});
            point.push_back(std::sin(point[VariableId{0}]));

            // Its perspective, a signomial, and the logarithm of an exponential.
            const auto apply = [&](const rltasl::Shape& shape, VariableId argument) {
                const auto f = make_continuous(shape);
                const Interval range = f->range(box[argument]);
                model.relations.push_back(
                    {f, {model.add_continuous(range.lower, range.upper), argument}});
                box.push_back(range);
                return point.push_back(f->value(point[argument]));
            };
            const VariableId amount = flow.variables()[0];
            const VariableId growth = apply(shape_of(Elementary::kExp), amount);
            const Polynomial root = apply(power_shape(0.5), amount);
            const Polynomial other = apply(power_shape(0.25), growth);
            model.objective = model.objective + flow * sine - root * other +
                              apply(shape_of(Elementary::kLog), growth);
            point.items().back() = point[amount];  // Rounding twice would leave the graph.

            const LiftedModel lifted(model, all_products(model, 2));
            LiftedPoint relaxed(lifted.lifting.size());
            for (const ColumnId column : relaxed.ids()) {
                relaxed[column] =
                    noise.real(
                        intersection(lifted.lifting.monomial(column).range(box), {-3, kInfinity})) *
                    std::pow(noise.real({0, 1}), 2);
            }
            relaxed[Lifting::kConstant] = 1;
            const std::vector<Constraint> cuts = cuts_of(listed.name, lifted, box, relaxed);
            for (const Constraint& cut : cuts) {
                ASSERT_TRUE(cut.sides.contains(cut.body.value(point))) << listed.name;
            }
            count += cuts.size();
        });
        EXPECT_GT(count, 10) << listed.name;
    }
}

TEST(Validity, OfTheConeOfAHarmonicMean) {
    RandomModels random(12);
    std::size_t count = 0;
    for (int trial = 0; trial < 300; ++trial) {
        SCOPED_TRACE(trial);
        // x·(a·y + b·z) ≤ c·y·z, where z is 1, a variable, or a binary that switches x off.
        Model model;
        const Polynomial x = model.add_continuous(0, 4);
        const Polynomial y = model.add_continuous(0, 4);
        const Polynomial third = model.add_integer(0, 1);
        const Polynomial z = trial % 3 == 0 ? 1.0 : third;
        if (trial % 3 == 1) model.add_constraint(-kInfinity, x - 4 * z, 0);
        const auto weight = [&] { return 1.0 * random.whole(1, 5); };
        model.add_constraint(-kInfinity, x * (weight() * y + weight() * z) - weight() * y * z, 0);

        const LiftedModel lifted(model);
        LiftedPoint relaxed(lifted.lifting.size(), 1.0);
        for (const VariableId j : model.variables.ids()) {
            relaxed[Lifting::column(j)] = random.real(model.variables[j].bounds);
        }
        const std::vector<Constraint> cuts = cuts_of("cones", lifted, model.box(), relaxed);
        count += cuts.size();
        for (int k = 0; k < 200; ++k) {
            Point point;
            for (const int steps : {16, 16, 4}) point.push_back(random.whole(0, steps) / 4.0);
            const auto is_met = [&](const Constraint& row) {
                return row.sides.contains(row.body.value(point));
            };
            point.items().back() = std::round(point.items().back());
            if (std::ranges::all_of(model.constraints, is_met)) {
                ASSERT_TRUE(std::ranges::all_of(cuts, is_met));
            }
        }
    }
    EXPECT_GT(count, 100);
}

}  // namespace
}  // namespace rltasl::testing
