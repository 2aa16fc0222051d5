#pragma once

#include "exact/judge.hpp"
#include "expression/problem.hpp"

namespace rltasl::nl {

/// The judge of a problem's rows and of one objective. It gives no objective to a point that a
/// modelling system could not confirm, as one at which (eˣ − 1)/x has lost its digits in double.
class WrittenJudge final : public Judge {
  public:
    /// Both must outlive this.
    WrittenJudge(const Problem& problem, const Objective& objective);

    [[nodiscard]] std::optional<std::vector<Residual>> residuals(const Point& point) const override;
    [[nodiscard]] std::optional<double> objective(const Point& point) const override;
    [[nodiscard]] std::vector<Linearisation> jacobian(const Point& point) const override;
    [[nodiscard]] Linearisation gradient(const Point& point) const override;

  private:
    [[nodiscard]] bool holds_in_doubles(const Point& point, double objective) const;

    const Problem& problem_;
    const Objective& objective_;
    bool has_jumps_;
    bool has_functions_;
};

}  // namespace rltasl::nl
