#pragma once

#include "exact/exact_model.hpp"
#include "exact/judge.hpp"

namespace rltasl {

/// The judge for a model of polynomials. Its rows are the constraints, the definitions and the
/// relations that are functions.
class PolynomialJudge final : public Judge {
  public:
    /// The model must outlive this.
    explicit PolynomialJudge(const ExactModel& model);

    [[nodiscard]] std::optional<std::vector<Residual>> residuals(const Point& point) const override;
    [[nodiscard]] std::optional<double> objective(const Point& point) const override;
    [[nodiscard]] std::vector<Linearisation> jacobian(const Point& point) const override;
    [[nodiscard]] Linearisation gradient(const Point& point) const override;

  private:
    const ExactModel& model_;
    std::vector<ExactRow> definitions_;
    std::vector<Relation> functions_;
};

/// Gives each defined variable its value, which is not finite where a function is not defined.
void recompute_definitions(const ExactModel& model, Point& point);

/// Whether the point may be within `tolerance` of each constraint and relation. It spares a judge
/// the points that fail clearly.
[[nodiscard]] bool is_plausible(const ExactModel& model, const Point& point, double tolerance);

/// The objective at a point, rounded down; +infinity if the point is not exactly feasible.
/// The model must minimise, and have no definitions.
[[nodiscard]] double bound_at(const ExactModel& model, const Point& point);

}  // namespace rltasl
