#include <algorithm>

#include "cuts/rounding/mir_search.hpp"
#include "lp/tableau.hpp"

namespace rltasl {
namespace {

/// Gomory's mixed-integer cuts: roundings of the rows of the simplex tableau.
class GomorySeparator final : public Separator {
  public:
    explicit GomorySeparator(const LiftedModel& lifted) : lifted_(lifted) {}

    [[nodiscard]] Timing timing() const override { return Timing::kForIntegers; }
    [[nodiscard]] Work work() const override { return work_; }

    void separate(const SeparationRequest& request, std::vector<Constraint>& cuts) override {
        constexpr Work kMostWork = 2e4;        // In a round.
        constexpr Work kWorkPerEntry = 0.1;    // An estimate for the factorisation.
        constexpr std::size_t kMostRows = 60;  // A sum of more gives a cut too dense to keep.
        const LpVariables variables(lifted_, request.lp);
        MirSearch search(lifted_, variables, request);
        RowSum sum(variables);
        const auto round = [&](const lp::RowWeights& weights) {
            if (weights.size() > kMostRows) return true;
            sum.clear();
            for (const auto& [i, weight] : weights) sum.add_row(i, weight);
            search.round(sum);
            return search.work() < kMostWork;
        };
        lp::for_tableau_rows(request.lp.problem, request.lp.basis(), fractional_columns(variables),
                             round);
        search.hand_over(cuts);
        work_ +=
            search.work() + kWorkPerEntry * static_cast<double>(variables.rows().values.size());
    }

  private:
    /// The most fractional first.
    [[nodiscard]] static std::vector<int> fractional_columns(const LpVariables& variables) {
        constexpr double kLeastFraction = 0.01;  // A smaller one gives a steep cut.
        constexpr std::size_t kMostColumns = 500;
        const auto fraction = [&](int j) {
            return std::abs(variables[j].value - std::round(variables[j].value));
        };
        std::vector<int> columns;
        for (int j = 0; j < variables.column_count(); ++j) {
            if (variables[j].is_integer && fraction(j) > kLeastFraction) columns.push_back(j);
        }
        std::ranges::stable_sort(columns, std::greater<>{}, fraction);
        columns.resize(std::min(columns.size(), kMostColumns));
        return columns;
    }

    const LiftedModel& lifted_;
    Work work_ = 0;
};

}  // namespace

std::unique_ptr<Separator> make_gomory_separator(const LiftedModel& lifted,
                                                 const RelaxationPlan& plan) {
    if (plan.solves_milps || !lifted.model.has_integers()) return nullptr;
    return std::make_unique<GomorySeparator>(lifted);
}

}  // namespace rltasl
