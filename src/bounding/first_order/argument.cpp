// The multipliers of the splitting as a proof states them: whole numbers of as few bits as the
// bound can afford. That bound is worked out again from the numbers that are written.

#include <bit>
#include <numeric>

#include "bounding/first_order/splitting.hpp"

namespace rltasl {
namespace {

/// The exponent of a unit in which numbers up to `largest` need at most `bits`, and which is
/// otherwise as near to `wanted` as it can be from below.
int exponent_of_unit(double wanted, double largest, int bits) {
    if (!std::isnormal(largest)) return 0;
    return std::max(std::ilogb(std::min(wanted, largest)), std::ilogb(largest) + 1 - bits);
}

VariableId variable_of(std::int32_t column) { return VariableId{column - 1}; }

/// Writes blocks of bound factors, and takes them from the reduced costs.
class BlockWriter {
  public:
    BlockWriter(const Lifting& lifting, const Kernels& kernels, const Numbering& numbering,
                int exponent)
        : lifting_(lifting), kernels_(kernels), out_(bytes_, numbering), exponent_(exponent) {}

    /// The multipliers are −step·min(t, 0), for rows of length 1.
    void add(const Layout::Blocks& blocks, bool are_triangles, const float* t, double step,
             std::vector<double>& reduced) {
        const int size = 1 << blocks.degree;
        // A triangle's inequality is the mean of two bound factors.
        const double unit = std::ldexp(are_triangles ? 2 : 1, exponent_);
        const auto factor = static_cast<float>(step / std::sqrt(size) / unit);
        Floats counts(blocks.size());
        for (int k = 0; k < blocks.size(); ++k)
            counts[k] = std::rint(factor * std::min(t[k], 0.0F));
        for (int tile = 0; tile < blocks.size(); tile += size * kTile) {
            for (int first = tile; first < tile + kTile; ++first) {
                write(&blocks.columns[first], &counts[first], size, are_triangles);
            }
        }
        kernels_.add_block_multipliers(blocks.tiles(), counts.data(), unit * std::sqrt(size),
                                       reduced.data());
    }

    void finish(Encoder& out) const {
        out.nat(count_).raw(bytes_);
        if (count_ > 0) out.integer(exponent_);
    }

  private:
    static constexpr int kLargestBlock = 16;

    /// The block's entries are kTile apart.
    void write(const std::int32_t* columns, float* counts, int size, bool is_triangle) {
        std::array<std::uint64_t, kLargestBlock> multipliers;
        unsigned mask = 0;
        const bool is_padding = columns[0] != index(Lifting::kConstant);
        for (int k = 0; k < size; ++k) {
            float& count = counts[k * kTile];
            if (is_padding) count = 0;
            if (count == 0) continue;
            const int entry = is_triangle ? 2 * k : k;
            multipliers[entry] = static_cast<std::int64_t>(-count);
            mask |= 1U << entry;
            if (!is_triangle) continue;
            const int opposite = 2 * size - 1 - entry;
            multipliers[opposite] = multipliers[entry];
            mask |= 1U << opposite;
        }
        if (mask == 0) return;
        ++count_;
        if (is_triangle) {
            const Monomial& first = lifting_.monomial(ColumnId{columns[kTile]});
            const Monomial& second = lifting_.monomial(ColumnId{columns[2 * kTile]});
            out_.variables(std::array{first[0], first[1], second[1]});
        } else {
            out_.nat(std::countr_zero(static_cast<unsigned>(size)));
            for (int k = 1; k < size; k *= 2) out_.variable(variable_of(columns[k * kTile]));
        }
        out_.nat(mask);
        for (; mask != 0; mask &= mask - 1) out_.nat(multipliers[std::countr_zero(mask)]);
    }

    const Lifting& lifting_;
    const Kernels& kernels_;
    std::string bytes_;
    Encoder out_;
    int exponent_;
    int count_ = 0;
};

/// Writes the squares of the columns of a lower triangular `factor`, and takes them from the
/// reduced costs. Returns the sum of the magnitudes that went in.
double write_squares(Eigen::MatrixXd factor, const Layout& layout, double allowance, Encoder& out,
                     std::vector<double>& reduced) {
    constexpr int kBits = 30;
    const double total = factor.cwiseAbs().sum();
    if (layout.order == 1 || !(total > 0 && total < kInfinity)) {
        out.nat(0);
        return 0;
    }
    // Each entry's rounding meets a column of the factor, with random signs.
    const int exponent = exponent_of_unit(allowance / (total * std::sqrt(layout.order)),
                                          factor.cwiseAbs().maxCoeff(), kBits);
    factor = (std::ldexp(1.0, -exponent) * factor).array().rint();
    out.nat(layout.order - 1);
    for (int i = 1; i < layout.order; ++i) out.variable(variable_of(layout.moment_columns[i]));
    out.integer(std::int64_t{2} * exponent);
    for (int k = 0; k < layout.order; ++k) {
        for (int i = k; i < layout.order; ++i) out.integer(static_cast<std::int64_t>(factor(i, k)));
    }
    factor *= std::ldexp(1.0, exponent);
    Eigen::MatrixXd sum = Eigen::MatrixXd::Zero(layout.order, layout.order);
    sum.selfadjointView<Eigen::Lower>().rankUpdate(factor);
    for (int i = 0; i < layout.order; ++i) {
        for (int j = i; j < layout.order; ++j) {
            reduced[layout.moment_columns[i * layout.stride + j]] -= (i == j ? 1 : 2) * sum(j, i);
        }
    }
    return layout.order * factor.squaredNorm();
}

Combination on_frame(const Frame& frame, const Model& model) {
    Combination combination;
    for (const VariableId j : model.variables.ids()) {
        // Any value suits the coordinate of a fixed variable, and a binary's square must be 1.
        const auto& [offset, scale, range] = frame[j];
        combination.frame.push_back({j, offset, scale, scale == 0 ? Interval{1, 1} : range});
    }
    return combination;
}

}  // namespace

Argument Splitting::argue_infeasible(const Frame& frame, const Proof& proof) const {
    Combination combination = on_frame(frame, lifted_.model);
    rows_.add_violated_row(proof.facts, combination);
    Argument argument{.bound = kInfinity};
    Encoder(argument.combination, proof.numbering).combination(combination);
    return argument;
}

Argument Splitting::argue(const Frame& frame, const Proof& proof, bool is_infeasible,
                          double allowance) const {
    constexpr int kBlockBits = 38;
    Combination combination = on_frame(frame, lifted_.model);
    std::vector<double> reduced(cost_.size());
    if (!is_infeasible) {
        reduced = cost_;
        combination.rows.emplace_back(proof.facts.objective, -1);
    }
    const std::span<const float> rows = std::span(t_).subspan(row_start_);
    double mass = rows_.add_multipliers(rows, step_, reduced);
    rows_.add_rows(rows, step_, proof.facts, combination);
    mass += add_equations(proof.facts, combination, reduced);

    const auto blocks_end = t_.begin() + moment_start_;
    float lowest = std::reduce(t_.begin() + layout_.width, blocks_end, 0.0F, std::ranges::min);
    lowest = std::reduce(t_.begin() + triangle_start_, t_.end(), lowest, std::ranges::min);
    // A rounding moves a coefficient by about a unit, and there are as many of each as entries.
    const auto entries = static_cast<double>(moment_start_ + std::ssize(t_) - triangle_start_);
    BlockWriter blocks(lifted_.lifting, kernels_, proof.numbering,
                       exponent_of_unit(allowance / entries, -step_ * lowest, kBlockBits));
    const double constant = reduced[0];
    const float* state = t_.data() + layout_.width;
    for (const Layout::Blocks& part : layout_.blocks) {
        blocks.add(part, false, state, step_, reduced);
        state += part.size();
    }
    blocks.add(triangles_.blocks(), true, t_.data() + triangle_start_, step_, reduced);
    mass += kLargestBlock * std::abs(constant - reduced[0]);

    Argument argument;
    Encoder out(argument.combination, proof.numbering);
    blocks.finish(out.start_of(combination));
    mass += write_squares(std::sqrt(layout_.moment_weight * step_) * moment_.factor(), layout_,
                          allowance, out, reduced);
    argument.bound = least_value(reduced, mass, !is_infeasible);
    if (is_infeasible) argument.bound = argument.bound > 0 ? kInfinity : -kInfinity;
    return argument;
}

double Splitting::least_value(const std::vector<double>& reduced, double mass,
                              bool has_cost) const {
    double sum = 0;
    for (int k = 1; k < lifted_.lifting.size(); ++k) {
        sum += std::min(reduced[k], reduced[k] * layout_.lower[k]);
        mass += std::abs(cost_[k]);
    }
    sum += reduced[0] - margin(mass) - (has_cost ? cost_error_ : 0);
    return std::isfinite(sum) ? sum : -kInfinity;
}

/// Adds the multiples of the linear equations, from the moment matrix and from their own part.
double Splitting::add_equations(const ModelFacts& facts, Combination& combination,
                                std::vector<double>& reduced) const {
    const std::vector<MomentPart::Equation>& equations = moment_.equations();
    if (equations.empty()) return 0;
    const Eigen::MatrixXd& normals = moment_.normals();
    Eigen::MatrixXd vectors(layout_.order, equations.size());
    for (int e = 0; e < vectors.cols(); ++e) vectors.col(e) = equations[e].coefficients;
    // The normals come from the vectors by Gram and Schmidt's method, so this is triangular.
    const Eigen::MatrixXd triangle = normals.transpose() * vectors;
    const auto per_equation = triangle.triangularView<Eigen::Upper>();
    const Eigen::MatrixXd of_variables = per_equation.solve(
        layout_.moment_weight * step_ * moment_.along_normals(t_.data() + moment_start_));
    Eigen::MatrixXd of_products =
        -equations_.along_normals(t_.data() + equation_start_, step_, vectors.cols());
    if (of_products.cols() > 0) per_equation.solveInPlace(of_products);

    const Layout::Multiples& multiples = layout_.multiples;
    double mass = 0;
    for (int e = 0; e < vectors.cols(); ++e) {
        std::vector<ExactTerm> terms;
        double size = 0;
        const auto add = [&](double y, std::int32_t column) {
            terms.push_back({y, lifted_.lifting.monomial(ColumnId{column})});
            size += std::abs(y);
        };
        for (int j = 0; j < layout_.order; ++j) {
            const std::int32_t* const columns =
                &layout_.moment_columns[std::size_t{1} * j * layout_.stride];
            add(of_variables(e, j), columns[0]);
            for (int i = 0; i < layout_.order; ++i)
                reduced[columns[i]] -= of_variables(e, j) * vectors(i, e);
        }
        for (int k = 0; k < multiples.stride && multiples.columns[k] != layout_.width - 1; ++k) {
            add(of_products(e, k), multiples.columns[k]);
            for (std::size_t i = 0; i < multiples.positions.size(); ++i) {
                reduced[multiples.columns[i * multiples.stride + k]] -=
                    of_products(e, k) * vectors(multiples.positions[i], e);
            }
        }
        const FactRef& fact = facts.rows[equations[e].row];
        combination.add_multiple(fact, (fact->sides.lower + fact->sides.upper) / 2,
                                 ExactPolynomial(std::move(terms)));
        reduced[0] -= size * equations[e].error;
        mass += size * vectors.col(e).lpNorm<1>();
    }
    return mass;
}

}  // namespace rltasl
