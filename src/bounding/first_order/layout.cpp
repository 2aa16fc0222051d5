#include "bounding/first_order/layout.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace rltasl {
namespace {

Layout::Blocks tile_blocks(const Lifting& lifting, const std::vector<ColumnId>& tops, int degree,
                           int spare) {
    const int count = static_cast<int>(tops.size());
    const int subsets = 1 << degree;
    Layout::Blocks blocks{
        degree, std::vector<std::int32_t>(std::size_t{1} * padded(count) * subsets, spare)};
    for (int block = 0; block < count; ++block) {
        const int first = block / kTile * subsets * kTile + block % kTile;
        for (int subset = 0; subset < subsets; ++subset) {
            Monomial product;
            for (int slot = 0; slot < degree; ++slot) {
                if ((subset >> slot & 1) != 0) product *= lifting.monomial(tops[block])[slot];
            }
            blocks.columns[first + subset * kTile] = index(lifting.at(product));
        }
    }
    return blocks;
}

void transpose_blocks(Layout& layout) {
    std::vector<std::vector<std::int32_t>> entries(layout.width);
    std::int32_t entry = 0;
    for (const Layout::Blocks& blocks : layout.blocks) {
        for (const std::int32_t column : blocks.columns) {
            if (column != 0 && column != layout.width - 1) entries[column].push_back(entry);
            ++entry;
        }
    }
    for (auto tile = entries.begin(); tile != entries.end(); tile += kTile) {
        const auto length = [](const std::vector<std::int32_t>& list) { return list.size(); };
        const std::size_t longest =
            std::ranges::max_element(tile, tile + kTile, {}, length)->size();
        for (std::size_t k = 0; k < longest; ++k) {
            for (int lane = 0; lane < kTile; ++lane) {
                layout.sources.push_back(k < tile[lane].size() ? tile[lane][k] : 0);
            }
        }
        layout.source_starts.push_back(static_cast<std::int32_t>(layout.sources.size()));
    }
}

void find_equations(const LiftedModel& lifted, Layout& layout) {
    const auto is_in_matrix = [&](ColumnId column) {
        return !lifted.lifting.is_product(column) && layout.positions[index(column)] >= 0;
    };
    std::set<int> positions;
    for (int i = 0; i < std::ssize(lifted.rows); ++i) {
        const std::vector<ColumnId>& columns = lifted.rows[i].columns();
        if (!lifted.model.constraints[i].sides.is_point() ||
            !std::ranges::all_of(columns, is_in_matrix)) {
            continue;
        }
        layout.equations.push_back(i);
        for (const ColumnId column : columns) positions.insert(layout.positions[index(column)]);
    }
    layout.multiples.positions.assign(positions.begin(), positions.end());
}

/// Takes the products whose multiples all have a column.
void list_multiples(const Lifting& lifting, Layout& layout) {
    auto& [positions, stride, columns, weight] = layout.multiples;
    // On random polynomials, fewer equations and higher degrees save fewer nodes than they cost.
    constexpr std::size_t kMostVariablesPerEquation = 6;
    constexpr int kHighestDegree = 4;
    if (positions.empty() ||
        positions.size() - 1 > kMostVariablesPerEquation * layout.equations.size())
        return;
    std::vector<std::vector<std::int32_t>> vectors;
    for (const ColumnId product : lifting.columns()) {
        if (!lifting.is_product(product)) continue;
        if (lifting.monomial(product).degree() >= kHighestDegree) break;
        std::vector<std::int32_t> multiples;
        for (const int i : positions) {
            const Monomial& factor = lifting.monomial(ColumnId{layout.moment_columns[i]});
            const std::optional<ColumnId> column = lifting.find(lifting.monomial(product) * factor);
            if (!column) break;
            multiples.push_back(index(*column));
        }
        if (multiples.size() == positions.size()) vectors.push_back(std::move(multiples));
    }
    stride = padded(static_cast<int>(vectors.size()));
    columns.assign(positions.size() * stride, layout.width - 1);
    for (std::size_t k = 0; k < vectors.size(); ++k) {
        for (std::size_t i = 0; i < positions.size(); ++i) columns[i * stride + k] = vectors[k][i];
    }
    constexpr float kWeight = 0.5F;  // Took the fewest iterations on random polynomials.
    weight = kWeight;
}

/// A product of two variables is in many blocks at higher degrees, which would outvote its two
/// entries in the matrix. The weight is the geometric mean of 1 and of what would balance them.
float balancing_weight(const Layout& layout, const std::vector<float>& occurrences) {
    const int variables = layout.order - 1;
    if (variables == 0) return 1;
    double sum = 0;
    for (int i = 1; i <= variables; ++i) {
        for (int j = 1; j <= variables; ++j) {
            sum += occurrences[layout.moment_columns[i * layout.stride + j]];
        }
    }
    return static_cast<float>(std::sqrt(sum / 2) / variables);
}

}  // namespace

Layout::Layout(const LiftedModel& lifted)
    : width(padded(lifted.lifting.size() + 1)),
      lower(width, 0.0F),
      inverse(width, 0.0F),
      fixed(width, 0.0F),
      positions(lifted.model.variables.size() + 1, -1) {
    const Lifting& lifting = lifted.lifting;
    const std::vector<ColumnId> tops = lifting.maximal_products(4);
    for (int degree = 2; degree <= 4; ++degree) {
        std::vector<ColumnId> of_degree;
        std::ranges::copy_if(tops, std::back_inserter(of_degree), [&](ColumnId column) {
            return lifting.monomial(column).degree() == degree;
        });
        blocks[degree - 2] = tile_blocks(lifting, of_degree, degree, width - 1);
    }
    transpose_blocks(*this);

    std::vector<Monomial> basis{{}};
    for (const VariableId j : lifted.model.variables.ids()) {
        if (lifting.find({j, j})) basis.push_back({j});
    }
    order = static_cast<int>(basis.size());
    stride = padded(order);
    moment_columns.assign(std::size_t{1} * order * stride, width - 1);
    for (int i = 0; i < order; ++i) {
        for (int j = 0; j < order; ++j) {
            moment_columns[i * stride + j] = index(lifting.at(basis[i] * basis[j]));
        }
    }

    for (int i = 0; i < order; ++i) positions[moment_columns[i]] = i;
    find_equations(lifted, *this);
    list_multiples(lifting, *this);

    std::vector<float> occurrences(width, 1);
    for (const Blocks& part : blocks) {
        for (const std::int32_t column : part.columns) ++occurrences[column];
    }
    moment_weight = balancing_weight(*this, occurrences);
    for (const std::int32_t column : moment_columns) occurrences[column] += moment_weight;
    for (const std::int32_t column : multiples.columns) occurrences[column] += multiples.weight;
    for (const ColumnId column : lifting.columns()) {
        const auto factors = lifting.factors(column);
        const auto is_even = [](const Lifting::Factor& factor) { return factor.exponent % 2 == 0; };
        const auto is_one = [&](const Lifting::Factor& factor) {
            return is_even(factor) && lifted.model.is_binary(factor.variable);
        };
        const int k = index(column);
        if (std::ranges::all_of(factors, is_one)) {
            lower[k] = fixed[k] = 1;
        } else {
            lower[k] = std::ranges::all_of(factors, is_even) ? 0 : -1;
            inverse[k] = 1 / static_cast<float>(occurrences[k]);
            diagonal_sum += occurrences[k];
        }
    }
}

}  // namespace rltasl
