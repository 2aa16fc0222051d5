#pragma once

#include "context/context.hpp"
#include "local/completion.hpp"
#include "local/local_search.hpp"
#include "support/random.hpp"
#include "support/statistics.hpp"

namespace rltasl {

/// Neither the centre of a wider range nor a uniform draw from it says anything of its values.
constexpr double kWideRange = 1e4;

struct Found {
    Work work = 0;
    bool improved = false;
};

/// What the heuristics of one thread share. They search the whole model, and not just a node.
class HeuristicContext {
  public:
    /// The references must outlive this.
    HeuristicContext(const Context& context, int thread, Statistics& statistics);

    const Context& context;
    Propagation propagation;  ///< Its users must leave it at the model's box.
    Random random;

    [[nodiscard]] LocalSearch& local_search() { return local_search_; }

    /// Whether anything nonlinear is left once the integers are fixed.
    [[nodiscard]] bool has_continuous_products() const;

    /// Fixes the discrete choices near `start`, and offers the local minimum that is left.
    [[nodiscard]] Found solve_locally(const Point& start, Work budget = kInfinity);

    /// Offers a point that took `work` to find, and the local minimum next to it.
    [[nodiscard]] Found offer(const std::optional<Point>& point, std::string_view source,
                              Work work);

    /// The relaxation's point, or one drawn near it, near zero, or near the incumbent or the
    /// nearest miss, by turns.
    [[nodiscard]] Point next_start(Point relaxed);

    /// Rounds integers at random with the point's odds, and moves continuous variables part of the
    /// way to a random place.
    [[nodiscard]] Point random_point_near(const Box& box, Point point);

  private:
    void note_miss(const Point& point);
    [[nodiscard]] Point vary(Point relaxed);

    /// Gives all nonlinear variables one value near 1, like the flat start of a power flow.
    [[nodiscard]] Point flatten(Point relaxed);

    /// Draws some continuous variables of `centre` anew: from one to all, each scale as often.
    [[nodiscard]] Point redraw_some(Point centre, const Point& relaxed);

    Box box_;
    std::optional<Completion> completion_;  ///< Many searches end before they need it.
    LocalSearch local_search_;
    int starts_ = 0;
    std::optional<Point> nearest_miss_;  ///< Of the local solves, while there is no incumbent.
    double least_violation_ = kInfinity;
};

}  // namespace rltasl
