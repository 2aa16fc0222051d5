#include "study/learning/features.hpp"

#include <gtest/gtest.h>

namespace rltasl::study {
namespace {

TEST(Features, MatchACountByHand) {
    Model model;
    const Polynomial x = model.add_continuous(0, 1);
    const Polynomial y = model.add_continuous(0, 2);
    const Polynomial z = model.add_continuous(-3, 3);
    const Polynomial w = model.add_continuous(0, kInfinity);
    model.objective = 2 * x * x * y + 4 * w + 7;
    model.add_constraint(1, y * z + w, 1);
    model.add_constraint(-kInfinity, 2 * w, 5);

    // The monomials are w, yz and x²y. The RLT variables are x, y, z, w, yz, xy, x² and x²y.
    // VIG is the path x - y - z, and w. CMIG is a spider: w joins three rows, two with a leaf.
    const Features expected{{"variables", 4},
                            {"variable_density_variance", 1.0 / 48},  // Of 1, 2, 1, 1 thirds.
                            {"range_mean", 3},
                            {"range_median", 2},
                            {"range_variance", 14.0 / 3},
                            {"appearances_mean", 7.0 / 4},  // Of 1, 2, 1, 3.
                            {"appearances_variance", 11.0 / 16},
                            {"variables_up_to_degree_1", 1.0 / 4},
                            {"variables_up_to_degree_2", 2.0 / 4},
                            {"variables_per_constraint", 2},
                            {"variables_per_degree", 4.0 / 3},
                            {"constraints", 2},
                            {"equality_constraints", 0.5},
                            {"linear_constraints", 0.5},
                            {"quadratic_constraints", 0.5},
                            {"monomials", 3},
                            {"linear_monomials", 1.0 / 3},
                            {"quadratic_monomials", 1.0 / 3},
                            {"monomials_in_objective", 2.0 / 3},
                            {"monomials_in_a_constraint", 0.5},
                            {"monomials_per_constraint", 1.5},
                            {"coefficient_mean", 2},
                            {"coefficient_variance", 6.0 / 5},
                            {"degree", 3},
                            {"density", 3.0 / 34},
                            {"linear_rlt_variables", 4.0 / 8},
                            {"quadratic_rlt_variables", 3.0 / 8},
                            {"rlt_variables_per_constraint", 4},
                            {"vig_density", 2.0 / 6},
                            {"vig_modularity", 0},
                            {"vig_treewidth", 1},
                            {"vig_transitivity", 0},
                            {"cmig_density", 5.0 / 15},
                            {"cmig_modularity", 0.6 - 0.09 - 0.09 - 0.16},  // A community per row.
                            {"cmig_treewidth", 1},
                            {"cmig_transitivity", 0}};
    const Features features = compute_features(model);
    EXPECT_EQ(features.size(), expected.size());
    for (const auto& [name, value] : expected) EXPECT_NEAR(features.at(name), value, 1e-12) << name;
}

TEST(Features, CountADefinitionAsAnEquality) {
    Model model;
    const Polynomial x = model.add_continuous(0, 1);
    const auto square = model.add_continuous(0, 1);
    model.definitions.push_back({square, x * x});
    const Features features = compute_features(model);
    EXPECT_EQ(features.at("equality_constraints"), 1);
    EXPECT_EQ(features.at("monomials"), 2);
}

TEST(Features, AreFiniteForEmptyAndExtremeModels) {
    Model extreme;
    const Polynomial x = extreme.add_continuous(-1e308, 1e308);
    const Polynomial y = extreme.add_continuous(0, 1);
    extreme.objective = 1e300 * x * y - 1e300 * y;
    for (const Model& model : {Model{}, extreme}) {
        for (const auto& [name, value] : compute_features(model)) {
            EXPECT_LE(std::abs(value), std::numeric_limits<float>::max()) << name;
        }
    }
}

}  // namespace
}  // namespace rltasl::study
