#pragma once

#include <string>

#include "lp/engine.hpp"

// The engines of other makers. A run with default options calls none of them.

namespace rltasl::lp {

/// The algorithm for LPs. The barrier method takes only those that have no basis to start from.
enum class Method { kAuto, kDual, kPrimal, kBarrier };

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

class MilpEngine : public Engine {
  public:
    /// Solves the problem with some columns integer. Later LP solves are continuous again.
    [[nodiscard]] virtual MilpSolution solve_milp(const MilpRequest& request) = 0;
};

/// The engine itself if it solves MILPs, and otherwise Clp with Cbc.
[[nodiscard]] std::unique_ptr<MilpEngine> for_milps(std::unique_ptr<Engine> engine);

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
