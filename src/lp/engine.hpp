#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <vector>

#include "lp/problem.hpp"
#include "support/deadline.hpp"
#include "support/work.hpp"

namespace rltasl::lp {

/// What an engine claims. Callers check an LP's claims against its multipliers.
enum class Outcome {
    kOptimal,
    kInfeasible,
    kUnbounded,  ///< Dual infeasible: the problem is unbounded if it is feasible.
    kCutoff,     ///< Nothing is better than the cutoff.
    kLimit,      ///< Stopped by the deadline or the limit on work.
    kFailed,
};

/// Where a column, or a row's activity, stands in a basis.
enum class BasisStatus : std::uint8_t { kBasic, kAtLower, kAtUpper, kFree };

struct Basis {
    std::vector<BasisStatus> columns;
    std::vector<BasisStatus> rows;

    /// The steepest-edge weights of the basic ones, or none. They only guide the choice of pivots.
    std::vector<float> column_weights{};
    std::vector<float> row_weights{};
};

struct Limits {
    Deadline deadline{};
    double cutoff = std::numeric_limits<double>::infinity();
    int iterations = std::numeric_limits<int>::max();
    Work work = std::numeric_limits<Work>::infinity();
};

struct Solution {
    Outcome outcome = Outcome::kFailed;
    std::vector<double> point;  ///< Empty if the engine has none.

    /// One per row, such that cost − Aᵀy is the reduced cost: positive where the lower side binds.
    /// With kInfeasible it is a Farkas ray with the same signs. Empty if the engine has none.
    std::vector<double> multipliers;
    int iterations = 0;
    Work work = 0;
};

/// In place of the number of a row that has no forerunner.
constexpr int kNewRow = -1;

/// An LP engine that holds one problem. It is silent and uses one thread; separate
/// engines may run on separate threads. A licence that forbids a solve throws UserError.
class Engine {
  public:
    virtual ~Engine() = default;

    /// Replaces the problem and forgets the basis.
    virtual void load(const Problem& problem) = 0;

    /// The same for a problem that differs only in its rows. For each, `origins` has the former row
    /// with the same entries, or kNewRow, so that an engine can keep its factors.
    virtual void reload(const Problem& problem, std::span<const int> /*origins*/) { load(problem); }

    /// The changes below keep the basis, in which new rows are basic.
    virtual void append_rows(const Rows& rows, int first) = 0;  ///< Takes rows from `first` on.
    virtual void set_column_bounds(int column, double lower, double upper) = 0;
    virtual void set_cost(std::span<const double> cost) = 0;

    /// The basis of the last solve; empty if there is none.
    [[nodiscard]] virtual Basis basis() const = 0;

    /// The basis must have the problem's sizes. It may be singular, or name an infinite bound.
    virtual void set_basis(const Basis& basis) = 0;

    [[nodiscard]] virtual Solution solve(const Limits& limits) = 0;

    /// The time so far in the engine's own solves, without loading the problem or reading answers.
    [[nodiscard]] virtual double seconds() const = 0;
};

using EngineFactory = std::function<std::unique_ptr<Engine>()>;

}  // namespace rltasl::lp
