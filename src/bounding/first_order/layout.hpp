#pragma once

#include <array>
#include <vector>

#include "bounding/first_order/floats.hpp"
#include "rlt/lifted_model.hpp"

namespace rltasl {

/// The parts of the first-order relaxation that are the same on every box: the columns' ranges,
/// the blocks of bound factors and the moment matrix. Together their rows A have a diagonal AᵀA.
struct Layout {
    struct Blocks {
        int degree = 0;
        std::vector<std::int32_t> columns;

        [[nodiscard]] int size() const { return static_cast<int>(columns.size()); }
        [[nodiscard]] BlockTiles tiles() const {
            return {degree, size() / (kTile << degree), columns.data()};
        }
    };

    /// Products of degree 2 and more, each times 1 and every variable of the equations.
    struct Multiples {
        std::vector<int> positions;  ///< Of those factors, in order.
        int stride = 0;
        std::vector<std::int32_t> columns;  ///< A row for each factor.
        float weight = 1;
    };

    /// The lifting must hold every product of two nonlinear variables.
    explicit Layout(const LiftedModel& lifted);

    /// The number of columns with padding. The last is always a spare, which is 0 and takes the
    /// padding of the index arrays.
    int width;

    Floats lower;    ///< Each column lies in [lower, 1]. It is 1 for 1 and a binary's square.
    Floats inverse;  ///< 1 over the diagonal of AᵀA, or 0 where the column is constant.
    Floats fixed;    ///< 1 where the column is constant.
    double diagonal_sum = 0;

    std::array<Blocks, 3>
        blocks;  ///< Of degrees 2, 3 and 4. Higher products have only their range.

    /// The transpose of the blocks' columns, in the form that Kernels::add_gathered takes. Padding
    /// points to entry 0, a constant's, which the kernels leave at 0.
    std::vector<std::int32_t> source_starts{0};
    std::vector<std::int32_t> sources;

    int order = 0;  ///< Of the moment matrix, over 1 and the variables whose square has a column.
    int stride = 0;
    std::vector<std::int32_t> moment_columns;
    float moment_weight = 1;     ///< The square of the scale of its rows in A.
    std::vector<int> positions;  ///< In it, of the constant and each variable; -1 for a linear one.

    std::vector<int> equations;  ///< The constraints that are linear equations in its variables.
    Multiples multiples;
};

}  // namespace rltasl
