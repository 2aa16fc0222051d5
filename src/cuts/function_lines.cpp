#include "cuts/separator.hpp"

#include "support/deadline_poll.hpp"

namespace rltasl {
namespace {

/// Tangents of functions, or where they are not convex, of their envelopes.
class FunctionSeparator final : public Separator {
  public:
    explicit FunctionSeparator(const LiftedModel& lifted) : graphs_(lifted.graphs) {}

    void separate(const SeparationRequest& request, std::vector<Constraint>& cuts) override {
        constexpr double kLeastError = 1e-9;  // Relative, and far inside an LP's tolerance.
        constexpr Work kWorkPerLine = 10;     // It may take a search.
        DeadlinePoll poll(request.deadline);
        for (const Graph& graph : graphs_) {
            const double x = request.point[Lifting::column(graph.x)];
            const double y = request.point[Lifting::column(graph.y)];
            const double error = graph.error(x, y);
            if (std::abs(error) <= kLeastError * (1 + std::abs(y))) continue;
            if (poll.reached_after(kWorkPerLine)) return;
            const double sign = error > 0 ? 1 : -1;
            const std::optional<Line> line =
                graph.f->line_below(sign, request.box[graph.x], x, sign * y);
            if (line && line->slope * x + line->intercept > sign * y)
                cuts.push_back(graph.above(sign, *line));
        }
    }

  private:
    const std::vector<Graph>& graphs_;
};

}  // namespace

std::unique_ptr<Separator> make_function_separator(const LiftedModel& lifted,
                                                   const RelaxationPlan& /*plan*/) {
    if (lifted.graphs.empty()) return nullptr;
    return std::make_unique<FunctionSeparator>(lifted);
}

}  // namespace rltasl
