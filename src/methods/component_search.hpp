#pragma once

#include "context/context.hpp"
#include "methods/independent_components.hpp"
#include "support/statistics.hpp"

namespace rltasl {

/// Searches each independent component in a tree of its own, since one tree for all would have the
/// product of their sizes. Values are in the sense of minimising.
class ComponentSearch {
  public:
    /// The task, which is that of the whole model, must outlive this.
    ComponentSearch(std::vector<Component> components, const Task& task);

    /// Gives nothing if the components' results do not settle the whole, as when one is unbounded.
    /// The result has no point: that is in the incumbent.
    [[nodiscard]] std::optional<SearchOutcome> run();

  private:
    struct Part {
        Component component;
        Result best{};        ///< The best point and the best bound of all its searches.
        SearchState state{};  ///< If anything is to persist.
    };

    void close_parts(const Gaps& gaps);
    void search(Part& part, const Gaps& gaps, Work work);
    [[nodiscard]] SearchOutcome run_task(const SearchState& task);
    [[nodiscard]] Persistence persistence_for(Part& part, const Gaps& gaps);
    [[nodiscard]] SearchState whole_state(std::int64_t more_nodes) const;
    static bool adopt(Part& part, FeasiblePoint found);
    void offer_point(const Progress& now);
    [[nodiscard]] Progress as_whole(const Part& part, Progress now) const;
    [[nodiscard]] std::optional<Status> final_status() const;
    [[nodiscard]] double total(std::optional<double> Result::*value, double if_missing,
                               const Part* except = nullptr) const;
    [[nodiscard]] double bound() const {
        return std::max(total(&Result::bound, -kInfinity),
                        task_.presolved.exact.objective_range.lower);
    }
    [[nodiscard]] bool is_open() const { return bound() < incumbent_.cutoff(); }
    [[nodiscard]] std::optional<Status> limit_reached() const {
        return task_.limits.reached(outcome_.result.nodes, outcome_.work);
    }
    [[nodiscard]] bool has_part(Status status) const;

    std::vector<Part> parts_;
    const Task& task_;
    Incumbent& incumbent_;
    Statistics statistics_;
    SearchOutcome outcome_;
};

}  // namespace rltasl
