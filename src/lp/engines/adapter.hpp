#pragma once

#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "lp/engines/engines.hpp"

namespace rltasl::lp {

/// A call that an engine refused, for a reason other than its licence.
class EngineFailure : public std::runtime_error {
  public:
    using std::runtime_error::runtime_error;
};

/// The calls to a vendor's library, from which make_adapted_engine builds an Engine.
///
/// `problem` is always the one that the calls so far have described. It has a column, and each
/// row's upper side is the one nearer zero, so that a side and a range describe the row accurately.
/// A call may throw UserError (the licence) or EngineFailure; load_columns follows the latter.
class Adapter {
  public:
    virtual ~Adapter() = default;

    /// Whether `solve` heeds the limit on work, and reports that of its steps.
    [[nodiscard]] virtual bool counts_work() const { return false; }

    /// Replaces the problem by these columns, with no rows and no basis.
    virtual void load_columns(const Problem& problem) = 0;
    virtual void append_rows(const Rows& rows) = 0;
    virtual void set_column_bounds(int column, double lower, double upper) = 0;
    virtual void set_cost(const std::vector<double>& cost) = 0;

    /// The basis has one basic member per row and names no infinite bound. It may be singular.
    virtual void set_basis(const Problem& problem, const Basis& basis) = 0;

    /// The basis of the solve just made, or an empty one. A nonbasic row may name either side if
    /// it has only one.
    [[nodiscard]] virtual Basis basis(const Problem& problem) = 0;

    /// The multipliers may be missing, or too weak to prove kInfeasible or kCutoff.
    /// "Infeasible or unbounded" is kFailed. Method::kAuto is the dual method unless the adapter
    /// knows better. The barrier method ends with a crossover to a basis.
    [[nodiscard]] virtual Solution solve(const Problem& problem, const Limits& limits,
                                         Method method) = 0;

    /// Comes between loads. There is an integer column, and all such have integer bounds.
    /// The relaxation is bounded. kInfeasible also stands for "cut off".
    [[nodiscard]] virtual MilpSolution solve_milp(const Problem& problem,
                                                  const MilpRequest& request) = 0;

    /// See Engine::seconds.
    [[nodiscard]] double seconds() const { return seconds_; }

  protected:
    void add_seconds(double seconds) { seconds_ += seconds; }

    /// Makes a call that solves.
    template <typename Call>
    auto timed(Call call) {
        const Stopwatch watch;
        auto result = call();
        add_seconds(watch.seconds());
        return result;
    }

  private:
    double seconds_ = 0;
};

/// An engine that has been found, and whose licence has been accepted.
struct Vendor {
    std::string version;
    std::string path;
    std::function<std::unique_ptr<Adapter>()> make_adapter;
    bool has_barrier = true;
};

/// Each takes the value of `lplibrary`, and throws UserError if the engine cannot be used.
[[nodiscard]] Vendor open_highs(const std::string& library);
[[nodiscard]] Vendor open_cplex(const std::string& library);
[[nodiscard]] Vendor open_xpress(const std::string& library);
[[nodiscard]] Vendor open_gurobi(const std::string& library);
[[nodiscard]] Vendor open_glop(const std::string& library);

[[nodiscard]] std::unique_ptr<MilpEngine> make_adapted_engine(std::unique_ptr<Adapter> adapter,
                                                              Method method = Method::kAuto);

}  // namespace rltasl::lp
