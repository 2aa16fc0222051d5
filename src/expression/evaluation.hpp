#pragma once

#include <array>
#include <vector>

#include "exact/enclosure.hpp"
#include "exact/judge.hpp"
#include "expression/problem.hpp"

namespace rltasl::nl {

/// Evaluates a problem as it is written, at one point: in extended precision with a bound on the
/// error, and again with more digits for as long as that leaves the answer open.
class Evaluation {
  public:
    /// How the elementary functions are evaluated. Arithmetic is exact either way.
    enum class Functions { kExact, kInDouble };

    /// `problem` must outlive this. Values past the problem's variables are ignored.
    Evaluation(const Problem& problem, Point point, Functions functions = Functions::kExact);

    /// Nothing where the function is not defined, or overflows.
    [[nodiscard]] std::optional<double> value(const Function& function);
    [[nodiscard]] std::optional<Residual> residual(const Row& row);

    /// Whether the jumps fall as they all do in plain doubles, or as they all do without rounding.
    /// A point that needs 3/10 ≤ 0.3 from one reading, and 3/10 ≠ 0.3 from the other, has neither.
    [[nodiscard]] bool has_one_reading(const Function& objective) const;

    /// For a row that complements a variable: whether that must move to a bound, rather than the
    /// row's body to where the variable's place wants it.
    [[nodiscard]] std::optional<double> bound_to_reach(const Row& row);

  private:
    /// The last can tell any sum of doubles from zero.
    static constexpr std::array kBits{256, 2304};

    /// Gives `decide` ever narrower enclosures of the value, until it returns something.
    template <typename Decide>
    auto refine(const Function& function, Decide decide);

    const Problem* problem_;
    Point point_;
    Functions functions_;
    std::vector<Ball> defined_;
    std::array<std::vector<Enclosure>, kBits.size()> precisely_defined_;  ///< Once it is needed.
};

}  // namespace rltasl::nl
