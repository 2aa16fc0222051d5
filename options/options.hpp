#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>

namespace rltasl {

enum class Preset { kDefault, kTextbook };
enum class AuxiliaryBounds { kAuto, kLoose, kTight };
enum class BounderChoice { kAuto, kSimplex, kFirstOrder };
enum class BoundFactors { kJSets, kFull };
enum class IntegerHandling { kAuto, kMilp, kTree };
enum class Coordinates { kCentred, kOriginal };
enum class NodeSelection { kPlunge, kBestBound };
enum class BranchingRule { kAuto, kViolation };
enum class LpMethod { kAuto, kDual, kPrimal, kBarrier };
enum class Reversal { kNone, kVariables, kConstraints };

/// The settings of a run, with their defaults. descriptors.cpp names and explains each.
struct Options {
    Preset preset = Preset::kDefault;

    // When to stop.
    double relative_gap = 1e-4;
    double absolute_gap = 1e-6;
    double feasibility_tolerance = 1e-6;
    double time_limit = std::numeric_limits<double>::infinity();
    std::int64_t node_limit = std::numeric_limits<std::int64_t>::max();
    double work_limit = std::numeric_limits<double>::infinity();
    std::int64_t memory_limit = 0;  ///< MiB; 0 takes most of what the machine has.

    /// For tests, and no option. At 0, the methods that wait for a slow search join in at once.
    double head_starts = 1;

    // The relaxation.
    BounderChoice bounder = BounderChoice::kAuto;
    AuxiliaryBounds auxiliary_bounds = AuxiliaryBounds::kAuto;
    BoundFactors bound_factors = BoundFactors::kJSets;
    Coordinates coordinates = Coordinates::kCentred;
    bool lazy_bound_factors = true;
    bool warm_start = true;
    bool cuts = true;
    bool fixed_tree = false;
    std::string lp_solver = "auto";
    std::string lp_library;

    // The search.
    bool presolve = true;
    bool obbt = true;
    bool fbbt = true;
    IntegerHandling integers = IntegerHandling::kAuto;
    NodeSelection node_selection = NodeSelection::kPlunge;
    BranchingRule branching = BranchingRule::kAuto;
    std::int64_t threads = 0;  ///< 0 takes all that are available.
    std::int64_t seed = 0;

    // Input and output, which only the driver reads.
    std::int64_t output_level = 1;
    std::int64_t objective_number = 1;
    std::int64_t want_solution = 1;
    bool duals = false;
    std::string option_file;
    std::string report;
    std::string features;
    std::string auxiliary_model;
    Reversal reversal = Reversal::kNone;

    /// Unless this is set, an `absolute_gap` at its default shrinks with a small objective.
    bool absolute_gap_is_given = false;
    bool statistics = false;  ///< Whether the driver prints them.
    bool symmetry = true;
    std::string certificate{};  ///< A proof is about a .nl file, so only the driver reads this.

    // Checkpoints, which only the driver reads.
    std::string checkpoint{};
    double checkpoint_interval = 60;
    std::string resume{};

    // The points that are wanted. Values are in the model's own sense.
    std::optional<double> cutoff{};
    std::optional<double> objective_stop{};
    std::int64_t solutions = 0;

    /// Names of members of the solver's lists, with commas between them.
    std::string disable{};

    // More that only the driver reads.
    bool uses_start = true;
    bool uses_priorities = true;
    bool finds_iis = false;
    bool returns_bound = false;
    std::int64_t returned_gaps = 0;
    bool shows_version = false;
    std::string log_file{};

    LpMethod lp_method = LpMethod::kAuto;
};

}  // namespace rltasl
