#include <algorithm>

#include "cuts/cut_sum.hpp"
#include "cuts/separator.hpp"
#include "structure/definitions.hpp"

namespace rltasl {
namespace {

/// result ≥ log Σ weight·exp(exponent), where a constant term has no exponent.
struct LogSum {
    struct Part {
        double weight;
        std::optional<VariableId> exponent;
    };

    VariableId result;
    std::vector<Part> parts{};
};

/// Tangent planes of the logarithm of a sum of exponentials, which is convex though log is not.
class LogSumSeparator {
  public:
    static constexpr auto kTiming = Separator::Timing::kEveryRound;

    explicit LogSumSeparator(const LiftedModel& lifted)
        : exponents_(lifted.model.variables.size()) {
        const LinearDefinitions definitions(lifted.model);
        for (const Graph& graph : lifted.graphs) {
            if (graph.f->formula().is_exp) exponents_[graph.y] = graph.x;
        }
        for (const Graph& graph : lifted.graphs) {
            if (!graph.f->formula().is_log) continue;
            for (const LinearForm& form : definitions.of(graph.x)) note(graph.y, form);
        }
    }

    [[nodiscard]] bool applies() const { return !sums_.empty(); }

    void separate(const SeparationRequest& request, std::vector<Constraint>& cuts) const {
        for (const LogSum& sum : sums_) {
            if (auto cut = tangent_of(sum, request)) cuts.push_back(std::move(*cut));
        }
    }

  private:
    void note(VariableId result, const LinearForm& form) {
        LogSum sum{result};
        const double constant = form.constant.enclosure().lower;
        if (constant < 0) return;
        if (constant > 0) sum.parts.push_back({constant, std::nullopt});
        for (const auto& [weight, j] : form.terms) {
            if (!exponents_[j] || !(weight.enclosure().lower > 0)) return;
            sum.parts.push_back({weight.enclosure().lower, exponents_[j]});
        }
        sums_.push_back(std::move(sum));
    }

    /// For any shares p > 0 with the sum P, the log sum inequality gives
    /// P·log Σ z ≥ Σ p·log(z/p) + P·log P. It is tight where they are in the ratio of the z.
    [[nodiscard]] static std::optional<Constraint> tangent_of(const LogSum& sum,
                                                              const SeparationRequest& request) {
        constexpr double kLeastShare = 1e-7;  // A part may be left out, and so keeps an LP tidy.
        constexpr double kLeastError = 1e-8;  // Inside an LP's tolerance.
        std::vector<double> logarithms;
        for (const auto& [weight, x] : sum.parts) {
            logarithms.push_back(std::log(weight) + (x ? request.point[Lifting::column(*x)] : 0));
        }
        const double largest = std::ranges::max(logarithms);
        double scaled = 0;
        for (const double logarithm : logarithms) scaled += std::exp(logarithm - largest);
        const double value = largest + std::log(scaled);
        if (!(value > request.point[Lifting::column(sum.result)] + kLeastError))
            return std::nullopt;

        CutSum cut;
        Ball total;
        for (std::size_t k = 0; k < logarithms.size(); ++k) {
            const auto& [weight, x] = sum.parts[k];
            const double share = std::exp(logarithms[k] - value);
            if (share < kLeastShare) continue;
            total = total + share;
            if (x) cut.add(-share, {*x});
            cut.add(share * (from_library(std::log(share)) - from_library(std::log(weight))), {});
        }
        cut.add(total, {sum.result});
        cut.add(-total * (total - 1) + Ball(0, 1) * (total - 1) * (total - 1),
                {});  // log P is within (P − 1)² of P − 1.
        return cut.cut_on(request.box);
    }

    IndexedVector<VariableId, std::optional<VariableId>> exponents_;
    std::vector<LogSum> sums_;
};

}  // namespace

std::unique_ptr<Separator> make_log_sum_separator(const LiftedModel& lifted,
                                                  const RelaxationPlan& /*plan*/) {
    if (lifted.graphs.empty()) return nullptr;
    return make_shared_separator<LogSumSeparator>(lifted);
}

}  // namespace rltasl
