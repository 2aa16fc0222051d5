#include <gtest/gtest.h>

#include <numeric>

#include "bounding/first_order/splitting.hpp"
#include "tests/solver/random_models.hpp"

namespace rltasl::wide {
extern const Kernels kKernels;
}

namespace rltasl::testing {
namespace {

class OnEachInstructionSet : public ::testing::TestWithParam<const Kernels*> {
  protected:
    void SetUp() override {
        if (GetParam() == nullptr) {
            GTEST_SKIP() << "This processor lacks the instructions.";
        }
    }

    static double converged_bound(const Model& model, bool with_triangles = false) {
        const LiftedModel lifted(model, all_products(model, 2));
        IndexedVector<VariableId, Axis> axes;
        for (const Variable& variable : model.variables) {
            axes.push_back(Axis::centred(variable.bounds));
        }
        Splitting splitting(lifted, *GetParam());
        EXPECT_TRUE(splitting.prepare(Frame(lifted.lifting, axes), nullptr));
        for (int iteration = 0; iteration < 2000; ++iteration) {
            if (iteration % 20 == 0) splitting.rebalance();
            splitting.iterate();
            if (with_triangles && iteration % 20 == 19) splitting.renew_triangles();
        }
        return splitting.prove_bound();
    }
};

TEST_P(OnEachInstructionSet, TrackingFindsThePositivePartOfAMatrix) {
    // The matrix 11ᵀ − 2I has the eigenvalue 38 along 1, and -2 across it.
    constexpr int kOrder = 40;
    constexpr int kStride = padded(kOrder);
    Floats matrix(kOrder * kStride);
    for (int i = 0; i < kOrder; ++i) {
        for (int j = 0; j < kOrder; ++j) matrix[i * kStride + j] = i == j ? -1 : 1;
    }
    Floats vectors(matrix.size());
    Floats images(matrix.size());
    Floats values(kOrder);
    Floats positive(matrix.size());
    Eigenbasis basis{kOrder, kStride, 0, 4, vectors.data(), images.data(), values.data(), 1};
    GetParam()->orthonormalise(basis);
    for (int step = 0; step < 10; ++step) {
        GetParam()->track_positive_part(matrix.data(), basis, positive.data());
    }
    for (int i = 0; i < kOrder; ++i) {
        for (int j = 0; j < kOrder; ++j) {
            ASSERT_NEAR(positive[i * kStride + j], 38.0 / kOrder, 1e-4);
        }
    }
}

TEST_P(OnEachInstructionSet, PassesOverRowsTakeAnyNumberOfThem) {
    constexpr int kSize = 3 * kTile;
    RandomModels random(1);
    const auto draw = [&] {
        Floats entries(kSize);
        for (float& entry : entries) entry = static_cast<float>(random.whole(-9, 9));
        return entries;
    };
    const Floats x = draw();
    std::vector<Floats> rows;
    std::vector<const float*> pointers;
    for (int count = 1; count <= 9; ++count) {
        pointers.push_back(rows.emplace_back(draw()).data());
        const RowList list{kSize, count, pointers.data()};
        Floats products(count);
        GetParam()->dot_rows(list, x.data(), products.data());
        Floats rest = x;
        GetParam()->subtract_rows(list, products.data(), rest.data());
        for (int i = 0; i < count; ++i) {  // Whole numbers of this size are exact in float.
            EXPECT_EQ(products[i], std::inner_product(x.begin(), x.end(), rows[i].begin(), 0.0F));
            for (int k = 0; k < kSize; ++k) rest[k] += products[i] * rows[i][k];
        }
        EXPECT_EQ(rest, x);
    }
}

TEST_P(OnEachInstructionSet, TheSplittingReachesTheSemidefiniteBoundOfAPentagon) {
    // The semidefinite bound on the largest cut of a cycle of five is (25 + 5√5)/8.
    Model model;
    for (int k = 0; k < 5; ++k) model.add_integer(0, 1);
    for (int k = 0; k < 5; ++k) {
        const Polynomial x = VariableId{k};
        const Polynomial y = VariableId{(k + 1) % 5};
        model.objective = model.objective - (x + y - 2 * x * y);
    }
    EXPECT_NEAR(converged_bound(model), -(25 + 5 * std::sqrt(5.0)) / 8, 1e-3);
    EXPECT_NEAR(converged_bound(model, true), -4, 1e-3);  // Triangles close the gap.
}

TEST_P(OnEachInstructionSet, TheBlocksGiveTheConvexHullOfEachProduct) {
    for (const int degree : {3, 4}) {
        Model model;
        Polynomial product = 1.0;
        for (int k = 0; k < degree; ++k) product = product * model.add_continuous(1, 2);
        model.objective = product;
        model.add_constraint(1.5, VariableId{0}, kInfinity);
        EXPECT_NEAR(converged_bound(model), 1.5, 1e-3);
    }
}

INSTANTIATE_TEST_SUITE_P(Kernels, OnEachInstructionSet,
                         ::testing::Values(kernels_for(InstructionSet::kBaseline),
                                           kernels_for(InstructionSet::kAvx2),
                                           kernels_for(InstructionSet::kAvx512), &wide::kKernels));

}  // namespace
}  // namespace rltasl::testing
