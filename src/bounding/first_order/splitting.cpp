#include "bounding/first_order/splitting.hpp"

#include <algorithm>
#include <utility>

namespace rltasl {
namespace {

constexpr Work kWorkPerRowOperation = 2e-4;  // An estimate.

int block_entries(const Layout& layout) {
    return layout.blocks[0].size() + layout.blocks[1].size() + layout.blocks[2].size();
}

}  // namespace

struct Splitting::State final : WarmStart {
    Floats t;
    Floats eigenvectors;
    std::vector<Triangle> triangles;
    double gain = 1;

    [[nodiscard]] std::size_t bytes() const override {
        return (t.size() + eigenvectors.size()) * sizeof(float) +
               triangles.size() * sizeof(Triangle);
    }
};

Splitting::Splitting(const LiftedModel& lifted, const Kernels& kernels)
    : lifted_(lifted),
      kernels_(kernels),
      layout_(lifted.analysis.of<Layout>()),
      rows_(lifted, layout_, kernels),
      moment_(lifted, layout_, kernels),
      equations_(layout_, kernels),
      triangles_(layout_, kernels),
      moment_start_(layout_.width + block_entries(layout_)),
      equation_start_(moment_start_ + layout_.order * layout_.stride),
      row_start_(equation_start_ + static_cast<int>(layout_.multiples.columns.size())),
      triangle_start_(row_start_ + padded(static_cast<int>(lifted.rows.size()))),
      inverse_(layout_.width),
      cost_(layout_.width),
      pull_(layout_.width),
      b_(layout_.width),
      z_(layout_.width),
      block_parts_(block_entries(layout_)) {}

std::span<float> Splitting::row_state(Floats& state) const {
    return std::span(state).subspan(row_start_, triangle_start_ - row_start_);
}

bool Splitting::prepare(const Frame& frame, const WarmStart* start, const Deadline& deadline) {
    const auto* state = dynamic_cast<const State*>(start);
    if (state != nullptr) {
        t_ = state->t;
        triangles_.assign(state->triangles);
    } else {
        t_.assign(triangle_start_, 0.0F);
        triangles_.assign({});
    }
    gain_ = state != nullptr ? state->gain : 1;
    has_history_ = false;
    if (!rows_.prepare(frame, row_state(t_))) return false;
    update_diagonal(deadline);
    moment_.prepare(frame, state != nullptr ? state->eigenvectors : std::span<const float>{});
    equations_.prepare(moment_.normals(), moment_.normal_error());

    std::vector<double>& coefficients = reduced_;
    cost_error_ = lifted_.objective.rewrite(frame, coefficients);
    double energy = 0;
    for (int k = 0; k < lifted_.objective.size(); ++k) {
        const ColumnId column = lifted_.objective.columns()[k];
        cost_[index(column)] = coefficients[k];
        // Without the linear terms ρ would vanish in deep nodes; at full size they swamp the rest.
        constexpr double kLinearWeight = 0.5;
        const double weighted =
            coefficients[k] * (lifted_.lifting.is_product(column) ? 1 : kLinearWeight);
        energy += weighted * weighted * layout_.inverse[index(column)];
    }
    set_step(gain_ * (energy > 0 ? std::sqrt(energy / layout_.diagonal_sum) : 1));
    std::ranges::fill(z_, 0.0F);
    step_diagonal_parts(0);
    return true;
}

void Splitting::renew_triangles(const Deadline& deadline) {
    const Floats state = triangles_.renew(z_, std::span(t_).subspan(triangle_start_));
    t_.resize(triangle_start_);
    t_.insert(t_.end(), state.begin(), state.end());
    update_diagonal(deadline);
    step_diagonal_parts(0);
}

void Splitting::update_diagonal(const Deadline& deadline) {
    std::ranges::fill(inverse_, 0.0F);
    for (const std::int32_t column : triangles_.blocks().columns) ++inverse_[column];
    for (int k = 0; k < layout_.width; ++k) {
        inverse_[k] = layout_.inverse[k] / (1 + inverse_[k] * layout_.inverse[k]);
    }
    rows_.factorise(inverse_, deadline);
}

void Splitting::set_step(double step) {
    step_ = step;
    for (int k = 0; k < layout_.width; ++k) {
        pull_[k] = layout_.fixed[k] == 1 ? 0 : static_cast<float>(cost_[k] / step);
    }
}

void Splitting::iterate() {
    // Over-relaxation, within the 1.5 to 1.8 that is usual for this method.
    constexpr float kRelaxation = 1.7F;
    for (int k = 0; k < layout_.width; ++k) z_[k] = inverse_[k] * b_[k] + layout_.fixed[k];
    rows_.step(kRelaxation, inverse_, row_state(t_), z_);
    step_diagonal_parts(kRelaxation);
}

/// Updates the state from z, and sums b = Aᵀ(2w − t) − c/ρ for the next iteration.
void Splitting::step_diagonal_parts(float relaxation) {
    kernels_.step_box(layout_.width, z_.data(), layout_.lower.data(), pull_.data(), relaxation,
                      t_.data(), b_.data());
    float* state = t_.data() + layout_.width;
    float* parts = block_parts_.data();
    for (const Layout::Blocks& blocks : layout_.blocks) {
        kernels_.step_blocks(blocks.tiles(), z_.data(), relaxation, state, parts);
        state += blocks.size();
        parts += blocks.size();
    }
    kernels_.add_gathered(layout_.width / kTile, layout_.source_starts.data(),
                          layout_.sources.data(), block_parts_.data(), b_.data());
    moment_.step(z_, relaxation, state, b_);
    equations_.step(z_, relaxation, t_.data() + equation_start_, b_);
    triangles_.step(z_, relaxation, t_.data() + triangle_start_, b_);
}

void Splitting::project() {
    w_.resize(t_.size());
    for (int k = 0; k < layout_.width; ++k) {
        w_[k] = std::min(std::max(t_[k], layout_.lower[k]), 1.0F);
    }
    for (int k = layout_.width; k < moment_start_; ++k) w_[k] = std::max(t_[k], 0.0F);
    std::ranges::copy(moment_.projection(), w_.begin() + moment_start_);
    std::ranges::copy(equations_.projection(), w_.begin() + equation_start_);
    rows_.project(row_state(t_), row_state(w_));
    for (std::size_t k = triangle_start_; k < t_.size(); ++k) w_[k] = std::max(t_[k], 0.0F);
}

void Splitting::rebalance() {
    const int size = triangle_start_;  // The triangles come and go, and have no history.
    project();
    last_dual_.resize(t_.size());
    moment_.refresh();
    double change = 1;
    if (std::exchange(has_history_, true)) {
        for (int k = 0; k < size; ++k) last_dual_[k] -= t_[k] - w_[k];
        for (int k = 0; k < size; ++k) last_w_[k] -= w_[k];
        constexpr double kLeastNorm = 1e-9;  // Keeps the ratio finite when nothing moves.
        const auto norm = [&](const Floats& x) {
            return std::sqrt(kernels_.dot(size, x.data(), x.data())) + kLeastNorm;
        };
        // The ratio answers late to a change, so following it closely makes ρ swing ever wider.
        constexpr double kResponse = 0.25;
        constexpr double kLeastChange = 0.5;
        constexpr double kLargestChange = 2.0;
        // Trades progress in the bound against that in the point.
        constexpr double kTargetRatio = 3;
        // Towards the first ρ, so that the gain cannot drift away.
        constexpr double kPullBack = 0.1;
        const double wanted =
            std::pow(norm(last_dual_) / (kTargetRatio * norm(last_w_)), kResponse);
        if (std::isfinite(wanted)) {
            change = std::clamp(wanted, kLeastChange, kLargestChange) * std::pow(gain_, -kPullBack);
        }
    }
    // The multipliers ρ(t − w) must stay as they are.
    const auto shrink = static_cast<float>(1 / change);
    for (std::size_t k = 0; k < t_.size(); ++k) last_dual_[k] = (t_[k] - w_[k]) * shrink;
    std::swap(last_w_, w_);
    if (change == 1) return;
    for (std::size_t k = 0; k < t_.size(); ++k) t_[k] = last_w_[k] + last_dual_[k];
    // The positive part is symmetric only up to rounding, and the state must not drift.
    float* matrix = t_.data() + moment_start_;
    for (int i = 0; i < layout_.order; ++i) {
        for (int j = 0; j < i; ++j) matrix[i * layout_.stride + j] = matrix[j * layout_.stride + i];
    }
    gain_ *= change;
    set_step(step_ * change);
    step_diagonal_parts(0);
}

double Splitting::estimate_bound() {
    lagrangian_ = cost_;
    double mass = rows_.add_multipliers(row_state(t_), step_, lagrangian_);
    reduced_ = lagrangian_;
    const float* state = t_.data() + layout_.width;
    for (const Layout::Blocks& blocks : layout_.blocks) {
        kernels_.add_block_multipliers(blocks.tiles(), state, step_, reduced_.data());
        state += blocks.size();
    }
    kernels_.add_block_multipliers(triangles_.blocks().tiles(), t_.data() + triangle_start_, step_,
                                   reduced_.data());
    // No entry of a block exceeds its first.
    mass += kLargestBlock * std::abs(lagrangian_[0] - reduced_[0]);
    mass += moment_.add_multipliers(state, layout_.moment_weight * step_, reduced_);
    mass += equations_.add_multipliers(t_.data() + equation_start_, step_, reduced_);

    estimate_ = 0;
    infeasibility_ = 0;
    for (int k = 1; k < lifted_.lifting.size(); ++k) {
        const double without_cost = reduced_[k] - cost_[k];
        estimate_ += std::min(reduced_[k], reduced_[k] * layout_.lower[k]);
        infeasibility_ += std::min(without_cost, without_cost * layout_.lower[k]);
        mass += std::abs(cost_[k]);
    }
    estimate_ += reduced_[0] - margin(mass) - cost_error_;
    infeasibility_ += reduced_[0] - cost_[0] - margin(mass);
    if (!std::isfinite(estimate_)) estimate_ = infeasibility_ = -kInfinity;
    return estimate_;
}

double Splitting::margin(double mass) const {
    // Long sums of the multipliers gather thousands of ulps, and the constant only a few.
    constexpr double kRoundingOfSums = 1e-12;
    constexpr double kRoundingsOfConstant = 64;
    return kRoundingOfSums * mass + kRoundingsOfConstant * kEpsilon * std::abs(cost_[0]);
}

double Splitting::prove_bound() {
    constexpr int kSharpenings = 5;  // The projection is iterative, and its error costs bound.
    for (int pass = 0; pass < kSharpenings; ++pass) moment_.reproject(t_.data() + moment_start_);
    step_diagonal_parts(0);
    if (estimate_bound() == -kInfinity) return -kInfinity;
    const double loss =
        layout_.moment_weight * step_ * moment_.deficit(t_.data() + moment_start_) * layout_.order;
    return infeasibility_ > loss ? kInfinity : estimate_ - loss;
}

double Splitting::objective() const {
    double sum = 0;
    for (const ColumnId column : lifted_.objective.columns()) {
        sum += cost_[index(column)] * z_[index(column)];
    }
    return sum;
}

std::shared_ptr<const WarmStart> Splitting::warm_start() const {
    if (estimate_ == -kInfinity) return nullptr;  // The state may have overflowed.
    auto state = std::make_shared<State>();
    state->t = t_;
    state->eigenvectors.assign(moment_.eigenvectors().begin(), moment_.eigenvectors().end());
    state->triangles = triangles_.triangles();
    state->gain = gain_;
    return state;
}

Work Splitting::work_per_iteration() const {
    // Estimates. Passes over the state are the slowest, and dense products the fastest.
    constexpr Work kWorkPerEntry = 1e-3;
    constexpr Work kWorkPerProduct = 1e-4;
    constexpr double kPassesPerPair = 8;  // Of vectors, which must be kept orthogonal.
    const double vectors = moment_.tracked();
    return 1 + kWorkPerEntry * static_cast<double>(t_.size() + triangles_.blocks().columns.size()) +
           kWorkPerRowOperation * rows_.size() +
           kWorkPerProduct * vectors * layout_.stride * (layout_.order + kPassesPerPair * vectors);
}

Work Splitting::work_per_factorisation() const {
    return kWorkPerRowOperation * rows_.factorisation_size();
}

}  // namespace rltasl
