#pragma once

#include "exact/exact_model.hpp"
#include "exact/judge.hpp"
#include "options/options.hpp"

namespace rltasl {

/// The same problem with its variables, or its constraints, in reverse order.
[[nodiscard]] ExactModel reversed(ExactModel model, Reversal reversal);

/// Maps a point of a model to the point of the reversed model, and back.
[[nodiscard]] Point reversed(Point point, Reversal reversal);

/// The judge of a reversed model.
class ReversedJudge final : public Judge {
  public:
    /// `judge` is that of `model`, in its own order. It must outlive this.
    ReversedJudge(const Judge& judge, const ExactModel& model, Reversal reversal)
        : judge_(judge), row_count_(model.constraints.size()), reversal_(reversal) {}

    [[nodiscard]] std::optional<std::vector<Residual>> residuals(const Point& point) const override;
    [[nodiscard]] std::optional<double> objective(const Point& point) const override;
    [[nodiscard]] std::vector<Linearisation> jacobian(const Point& point) const override;
    [[nodiscard]] Linearisation gradient(const Point& point) const override;

  private:
    template <typename Row>
    void reorder(std::vector<Row>& rows) const;
    void renumber(Linearisation& function, int variable_count) const;

    const Judge& judge_;
    std::size_t row_count_;
    Reversal reversal_;
};

}  // namespace rltasl
