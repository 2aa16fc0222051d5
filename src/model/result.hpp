#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "model/box.hpp"
#include "support/tally.hpp"

namespace rltasl {

enum class Status {
    kOptimal,                ///< The point is within the requested gap of the bound.
    kInfeasible,             ///< No feasible point exists.
    kUnbounded,              ///< A feasible ray improves the objective without end.
    kInfeasibleOrUnbounded,  ///< Any feasible point starts such a ray, but none was found.
    kInterrupted,
    kTimeLimit,
    kNodeLimit,
    kMemoryLimit,
    kMissingBounds,     ///< The gap is open because some variables have no finite range.
    kNumericalFailure,  ///< The gap is open, and double precision cannot close it.
    kTaskFailure,     ///< The gap is open in boxes on which the workers of a cluster kept failing.
    kObjectiveStop,   ///< The gap is open, but the point is as good as `objstop`.
    kCutoff,          ///< No point is as good as `cutoff`. There may be worse ones.
    kIllConditioned,  ///< The gap is open, as loose bound factors have lost their digits.
    kWorkLimit,
};

/// A point that the judge has accepted.
struct FeasiblePoint {
    Point point;
    double objective = 0;
    double violation = 0;  ///< The largest of any constraint, as `feastol` measures it.
};

/// The times that the two relaxations took on the same nodes, under `fixedtree=on`.
struct FixedTreeTimes {
    double loose_seconds = 0;
    double tight_seconds = 0;
    double loose_engine_seconds = 0;  ///< The part inside the engine's own solves.
    double tight_engine_seconds = 0;

    FixedTreeTimes& operator+=(const FixedTreeTimes& more) {
        loose_seconds += more.loose_seconds;
        tight_seconds += more.tight_seconds;
        loose_engine_seconds += more.loose_engine_seconds;
        tight_engine_seconds += more.tight_engine_seconds;
        return *this;
    }
};

/// What the solver chose where the options left a choice, in the words of those options.
struct Decisions {
    std::string_view method = "presolve";  ///< Or "components", "elimination" or "tree".
    std::string_view bounder{};
    std::string_view integers{};
    std::string_view auxiliary_bounds{};
    int threads = 1;
};

/// The outcome of a solve. Values are in the model's own sense.
struct Result {
    Status status = Status::kNumericalFailure;
    std::optional<Point> point;        ///< The best point that passed the feasibility check.
    std::optional<double> objective;   ///< Its objective value.
    std::optional<double> bound;       ///< No feasible point is better. Empty unless finite.
    std::optional<double> root_bound;  ///< The root relaxation's bound, after any tightening.
    std::int64_t nodes = 0;
    double seconds = 0;
    std::int64_t relaxations = 0;
    double relaxation_seconds = 0;
    std::optional<FixedTreeTimes> fixed_tree;
    std::vector<std::string> hints;   ///< Sentences on what held an unfinished run back.
    std::optional<Decisions> plan{};  ///< Empty if the solve ended before there was one.
    std::vector<Tally> statistics{};
    bool certified = false;             ///< Whether a certificate was asked for, and is complete.
    std::optional<double> violation{};  ///< The point's largest.
    std::vector<FeasiblePoint> solutions{};  ///< Under `solutions=N`: the point, and the next best.
    double engine_seconds = 0;  ///< Of `relaxation_seconds`, those in the LP engine's own solves.
    double work = 0;            ///< Counted, in the units of `worklim`.
};

/// The state of a running search, in the model's own sense.
struct Progress {
    std::string_view found_by;  ///< The source of a better point; empty if there is none new.
    std::int64_t nodes = 0;
    std::int64_t open = 0;
    std::optional<double> bound{};
    std::optional<double> best{};
    double seconds = 0;
};

}  // namespace rltasl
