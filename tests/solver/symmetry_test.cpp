#include <gtest/gtest.h>

#include "presolve/rule.hpp"
#include "tests/solver/random_models.hpp"

namespace rltasl::testing {
namespace {

constexpr int kRows = 3;
constexpr int kColumns = 2;

Polynomial permuted(const Polynomial& polynomial, int down, int across) {
    std::vector<Term> terms;
    for (const auto& [coefficient, monomial] : polynomial.terms()) {
        Monomial image;
        for (const VariableId j : monomial) {
            image *= VariableId{(index(j) / kColumns + down) % kRows * kColumns +
                                (index(j) + across) % kColumns};
        }
        terms.push_back({coefficient, image});
    }
    return Polynomial(terms);
}

/// A table of integers, whose model stays the same when its rows or its columns are rotated.
Model symmetric_model(RandomModels& random) {
    Model model;
    for (int k = 0; k < kRows * kColumns; ++k) model.add_integer(0, 2);
    const Polynomial cost = random.polynomial(kRows * kColumns, 3, 5);
    const Polynomial row = random.polynomial(kRows * kColumns, 2, 4);
    const double side = random.whole(-5, 10);
    for (int down = 0; down < kRows; ++down) {
        for (int across = 0; across < kColumns; ++across) {
            model.objective = model.objective + permuted(cost, down, across);
            model.add_constraint(-kInfinity, permuted(row, down, across), side);
        }
    }
    return model;
}

TEST(Symmetry, KeepsTheOptimumOfASymmetricModelAndOfOneThatIsNearlySo) {
    RandomModels random(32);
    int ordered = 0;
    for (int trial = 0; trial < 400; ++trial) {
        SCOPED_TRACE(trial);
        Model model = symmetric_model(random);
        if (trial % 8 == 1) model.constraints[0].sides.upper -= 3;
        if (trial % 8 == 2) model.variables.items()[0].bounds.upper = 1;
        if (trial % 8 == 3) model.objective = model.objective + 0x1p-30 * Polynomial(VariableId{0});
        Reduction reduction{ExactModel(model)};
        ordered += named(presolve_rules(), "symmetry").apply(reduction) ? 1 : 0;
        Model after = model;
        for (const ExactRow& row :
             std::span(reduction.model.constraints).subspan(model.constraints.size())) {
            after.constraints.push_back(rounded(row, model.box()));
        }
        ASSERT_EQ(minimum_by_enumeration(after), minimum_by_enumeration(model));
    }
    EXPECT_GT(ordered, 200);
}

TEST(Symmetry, OrdersInterchangeableVariablesInOneChain) {
    Model model;
    const Polynomial x = model.add_continuous(0, 1);
    const Polynomial y = model.add_continuous(0, 1);
    const Polynomial z = model.add_continuous(0, 1);
    model.objective = x * y * z;
    model.add_constraint(2, x + y + z, 2);
    Reduction reduction{ExactModel(model)};
    ASSERT_TRUE(named(presolve_rules(), "symmetry").apply(reduction));
    const std::vector<Constraint> rows = rounded(reduction.model).constraints;
    ASSERT_EQ(rows.size(), 3);
    EXPECT_EQ(rows[1].body, x - y);
    EXPECT_EQ(rows[2].body, y - z);
}

}  // namespace
}  // namespace rltasl::testing
