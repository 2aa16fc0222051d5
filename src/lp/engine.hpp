#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "lp/problem.hpp"
#include "support/deadline.hpp"
#include "support/work.hpp"

namespace rltasl::lp {

/// The algorithm for LPs. The barrier method takes only those that have no basis to start from.
enum class Method { kAuto, kDual, kPrimal, kBarrier };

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

struct MilpRequest {
    std::vector<int> integer_columns{};
    std::vector<double> start{};  ///< A point to try first, or empty.
    Deadline deadline{};
    double cutoff = std::numeric_limits<double>::infinity();
    double absolute_gap = 0;
    int nodes = std::numeric_limits<int>::max();
};

struct MilpSolution {
    Outcome outcome = Outcome::kFailed;
    std::vector<double> point;  ///< The best integer point, or empty.

    /// Valid under every outcome: +infinity with kInfeasible, the cutoff with kCutoff.
    double bound = -std::numeric_limits<double>::infinity();
    std::int64_t nodes = 0;
};

/// An LP and MILP engine that holds one problem. It is silent and uses one thread; separate
/// engines may run on separate threads. A licence that forbids a solve throws UserError.
class Engine {
  public:
    virtual ~Engine() = default;

    /// Replaces the problem and forgets the basis.
    virtual void load(const Problem& problem) = 0;

    /// The changes below keep the basis, in which new rows are basic.
    virtual void append_rows(const Rows& rows, int first) = 0;  ///< Takes rows from `first` on.
    virtual void set_column_bounds(int column, double lower, double upper) = 0;
    virtual void set_cost(std::span<const double> cost) = 0;

    /// The basis of the last solve; empty if there is none.
    [[nodiscard]] virtual Basis basis() const = 0;

    /// The basis must have the problem's sizes. It may be singular, or name an infinite bound.
    virtual void set_basis(const Basis& basis) = 0;

    [[nodiscard]] virtual Solution solve(const Limits& limits) = 0;

    /// Solves the problem with some columns integer. Later LP solves are continuous again.
    [[nodiscard]] virtual MilpSolution solve_milp(const MilpRequest& request) = 0;

    /// The time so far in the vendor's own solves, without loading the problem or reading answers.
    [[nodiscard]] virtual double seconds() const = 0;
};

using EngineFactory = std::function<std::unique_ptr<Engine>()>;

/// Finds the engine that `lpsolver` names, in `library` unless that is empty. Throws UserError,
/// with the remedy, if it is unknown or cannot be used.
[[nodiscard]] EngineFactory find_engine(const std::string& name, const std::string& library = {},
                                        Method method = Method::kAuto);

struct EngineStatus {
    std::string name;  ///< The value of `lpsolver`.
    bool available = false;
    std::string detail;  ///< One line: the version if it is available, otherwise why it is not.
};

/// Tries every engine as find_engine would with no library named. Clp comes first.
[[nodiscard]] std::vector<EngineStatus> list_engines();

}  // namespace rltasl::lp
