#include "lp/integer_cuts.hpp"
#include <algorithm>
#include "cuts/separator.hpp"

namespace rltasl {
namespace {

/// The cuts of mixed-integer linear programming for the LP's last solution, as polynomials in the
/// model's variables.
class IntegerSeparator final : public Separator {
  public:
    explicit IntegerSeparator(const LiftedModel& lifted)
        : model_(lifted.model), lifting_(lifted.lifting) {}

    [[nodiscard]] Timing timing() const override { return Timing::kLastResort; }

    void separate(const SeparationRequest& request, std::vector<Constraint>& cuts) override {
        const LpView& lp = request.lp;
        append(lp::integer_cuts(lp.problem, lp.basis(), integer_columns_of(lp), request.deadline),
               lp.frame, cuts);
    }

  private:
    [[nodiscard]] std::vector<int> integer_columns_of(const LpView& lp) const {
        constexpr double kLargestInteger = 1e6;  // Beyond, Cgl's tolerances blur whole numbers.
        const Frame& frame = lp.frame;
        const auto stays_integer = [&](VariableId j) {
            return model_.variables[j].is_integer && frame[j].scale == 1 &&
                   frame[j].offset == std::round(frame[j].offset);
        };
        std::vector<int> integer_columns;
        for (const ColumnId column : lifting_.columns()) {
            if (column != Lifting::kConstant &&
                std::ranges::all_of(lifting_.monomial(column), stays_integer) &&
                lp.ranges[index(column) - 1].magnitude() < kLargestInteger) {
                integer_columns.push_back(index(column) - 1);
            }
        }
        return integer_columns;
    }

    void append(const lp::Rows& rows, const Frame& frame, std::vector<Constraint>& cuts) const {
        constexpr double kRoundings = 1e3;      // Ample for any degree that is lifted.
        constexpr double kLargestError = 1e-4;  // A cut that is loosened by more is of no use.
        for (int i = 0; i < rows.size(); ++i) {
            std::vector<Term> terms;
            double reach = 0;
            for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
                const ColumnId column{rows.columns[k] + 1};
                Polynomial product = rows.values[k];
                for (const VariableId j : lifting_.monomial(column)) {
                    product = product * ((1 / frame[j].scale) * (Polynomial(j) - frame[j].offset));
                }
                terms.insert(terms.end(), product.terms().begin(), product.terms().end());
                reach += std::abs(rows.values[k]) * frame.reach(column) / frame.scale(column);
            }
            const double error =
                kRoundings * kEpsilon * reach;  // Of changing the coordinates back.
            if (error < kLargestError) {
                cuts.push_back(
                    {Polynomial(std::move(terms)), {rows.lower[i] - error, rows.upper[i] + error}});
            }
        }
    }

    const Model& model_;
    const Lifting& lifting_;
};

}  // namespace

std::unique_ptr<Separator> make_integer_separator(const LiftedModel& lifted,
                                                  const RelaxationPlan& plan) {
    if (plan.solves_milps || !lifted.model.has_integers()) return nullptr;
    return std::make_unique<IntegerSeparator>(lifted);
}

}  // namespace rltasl
