#include <algorithm>
#include <cstdint>
#include <utility>

#include "lp/engines/adapter.hpp"
#include "lp/engines/basis_codes.hpp"
#include "lp/engines/library.hpp"
#include "support/user_error.hpp"

namespace rltasl::lp {
namespace {

using Doubles = const double*;
using Ints = const int*;

/// The structure in which a callback answers begins with the flag that interrupts.
using Callback = void(int type, const char* message, const void* state, int* interrupt, void* data);

/// From highs_c_api.h, where HighsInt has 32 bits.
struct Api {
    Library library;
    const char* (*version)() = library["Highs_version"];
    void* (*create)() = library["Highs_create"];
    void (*destroy)(void*) = library["Highs_destroy"];
    int (*size_of_int)(void*) = library["Highs_getSizeofHighsInt"];
    int (*set_bool)(void*, const char*, int) = library["Highs_setBoolOptionValue"];
    int (*set_int)(void*, const char*, int) = library["Highs_setIntOptionValue"];
    int (*set_double)(void*, const char*, double) = library["Highs_setDoubleOptionValue"];
    int (*set_string)(void*, const char*, const char*) = library["Highs_setStringOptionValue"];
    int (*get_int)(void*, const char*, int*) = library["Highs_getIntInfoValue"];
    int (*get_int64)(void*, const char*, std::int64_t*) = library["Highs_getInt64InfoValue"];
    int (*get_double)(void*, const char*, double*) = library["Highs_getDoubleInfoValue"];
    int (*set_callback)(void*, Callback*, void*) = library["Highs_setCallback"];
    int (*start_callback)(void*, int) = library["Highs_startCallback"];
    int (*clear_model)(void*) = library["Highs_clearModel"];
    int (*add_columns)(void*, int, Doubles, Doubles, Doubles, int, Ints, Ints,
                       Doubles) = library["Highs_addCols"];
    int (*add_rows)(void*, int, Doubles, Doubles, int, Ints, Ints,
                    Doubles) = library["Highs_addRows"];
    int (*set_bounds)(void*, int, double, double) = library["Highs_changeColBounds"];
    int (*set_costs)(void*, int, int, Doubles) = library["Highs_changeColsCostByRange"];
    int (*set_types)(void*, int, int, Ints) = library["Highs_changeColsIntegralityByRange"];
    int (*set_basis)(void*, Ints, Ints) = library["Highs_setBasis"];
    int (*get_basis)(void*, int*, int*) = library["Highs_getBasis"];
    int (*set_solution)(void*, Doubles, Doubles, Doubles, Doubles) = library["Highs_setSolution"];
    int (*get_solution)(void*, double*, double*, double*, double*) = library["Highs_getSolution"];
    int (*get_ray)(void*, int*, double*) = library["Highs_getDualRay"];
    int (*zero_clocks)(void*) = library["Highs_zeroAllClocks"];
    int (*run)(void*) = library["Highs_run"];
    int (*status)(void*) = library["Highs_getModelStatus"];
};

enum Status {
    kOptimal = 7,
    kInfeasible = 8,
    kUnboundedOrInfeasible = 9,
    kUnbounded = 10,
    kObjectiveBound = 11,
    kTimeLimit = 13,
    kIterationLimit = 14,
    kSolutionLimit = 16,  // Also the limit on nodes.
    kInterrupt = 17,
};

constexpr int kError = -1;
constexpr int kFeasibleSolution = 2;
constexpr int kSimplexInterrupt = 1;
constexpr int kBarrierInterrupt = 2;
constexpr int kMipInterrupt = 6;
constexpr int kDualStrategy = 1;
constexpr int kPrimalStrategy = 4;

Outcome outcome_of(int status) {
    switch (status) {
        case kOptimal:
            return Outcome::kOptimal;
        case kInfeasible:
            return Outcome::kInfeasible;
        case kUnbounded:
            return Outcome::kUnbounded;
        case kObjectiveBound:
            return Outcome::kCutoff;
        case kTimeLimit:
        case kIterationLimit:
        case kSolutionLimit:
        case kInterrupt:
            return Outcome::kLimit;
        default:
            return Outcome::kFailed;
    }
}

void check(int code) {
    if (code == kError) throw EngineFailure("HiGHS refused a call");
}

void watch(int /*type*/, const char* /*message*/, const void* /*state*/, int* interrupt,
           void* deadline) {
    *interrupt = static_cast<const Deadline*>(deadline)->reached() ? 1 : 0;
}

class HighsAdapter final : public Adapter {
  public:
    explicit HighsAdapter(Api api) : api_(std::move(api)), owner_(api_.create(), api_.destroy) {
        check(api_.set_bool(highs_, "output_flag", 0));
        check(api_.set_int(highs_, "threads", 1));
        // Or it presolves the MILPs of its heuristics regardless. Old versions lack the option.
        api_.set_bool(highs_, "mip_root_presolve_only", 1);
        check(api_.set_double(highs_, "large_matrix_value", 10 * kLargestNumber));
        check(api_.set_double(highs_, "mip_rel_gap", 0));
        check(api_.set_callback(highs_, watch, &deadline_));
        check(api_.start_callback(highs_, kSimplexInterrupt));
        check(api_.start_callback(highs_, kBarrierInterrupt));
        check(api_.start_callback(highs_, kMipInterrupt));
    }

    void load_columns(const Problem& problem) override {
        constexpr double kSmallestEntry = 1e-12;  // The least that it allows.
        check(api_.clear_model(highs_));
        check(api_.set_double(highs_, "small_matrix_value", kSmallestEntry));
        check(api_.add_columns(highs_, problem.column_count(), problem.cost.data(),
                               problem.lower.data(), problem.upper.data(), 0, nullptr, nullptr,
                               nullptr));
    }

    void append_rows(const Rows& rows) override {
        check(api_.add_rows(highs_, rows.size(), rows.lower.data(), rows.upper.data(),
                            rows.starts.back(), rows.starts.data(), rows.columns.data(),
                            rows.values.data()));
    }

    void set_column_bounds(int column, double lower, double upper) override {
        check(api_.set_bounds(highs_, column, lower, upper));
    }

    void set_cost(const std::vector<double>& cost) override {
        check(api_.set_costs(highs_, 0, static_cast<int>(cost.size()) - 1, cost.data()));
    }

    void set_basis(const Problem& /*problem*/, const Basis& basis) override {
        check(api_.set_basis(highs_, to_codes(basis.columns).data(), to_codes(basis.rows).data()));
    }

    Basis basis(const Problem& problem) override {
        if (info("basis_validity") == 0) return {};
        std::vector<int> columns(problem.column_count());
        std::vector<int> rows(problem.rows.size());
        check(api_.get_basis(highs_, columns.data(), rows.data()));
        return {from_codes(columns), from_codes(rows)};
    }

    Solution solve(const Problem& problem, const Limits& limits, Method method) override {
        check(api_.set_string(highs_, "presolve", "off"));
        check(api_.set_int(highs_, "simplex_strategy",
                           method == Method::kPrimal ? kPrimalStrategy : kDualStrategy));
        check(api_.set_string(highs_, "solver", method == Method::kBarrier ? "ipm" : "simplex"));
        check(api_.set_int(highs_, "simplex_iteration_limit", limits.iterations));
        Solution result{outcome_of(run(limits.deadline, limits.cutoff)), {}, {}};
        result.iterations = std::max(0, info("simplex_iteration_count"));
        if (result.outcome == Outcome::kInfeasible) {
            int has_ray = 0;
            result.multipliers.resize(problem.rows.size());
            check(api_.get_ray(highs_, &has_ray, result.multipliers.data()));
            if (has_ray == 0) result.multipliers.clear();
        } else if (info("primal_solution_status") > 0 && info("dual_solution_status") > 0) {
            result.point.resize(problem.column_count());
            result.multipliers.resize(problem.rows.size());
            check(api_.get_solution(highs_, result.point.data(), nullptr, nullptr,
                                    result.multipliers.data()));
        }
        return result;
    }

    MilpSolution solve_milp(const Problem& problem, const MilpRequest& request) override {
        std::vector<int> is_integer(problem.column_count());
        for (const int column : request.integer_columns) is_integer[column] = 1;
        check(api_.set_types(highs_, 0, problem.column_count() - 1, is_integer.data()));
        // Its presolve can loop without end, and heeds no time limit there.
        check(api_.set_string(highs_, "presolve", "off"));
        check(api_.set_string(highs_, "solver", "choose"));
        // The same option is the MILP solver's epsilon, which is built for its default.
        constexpr double kMilpEpsilon = 1e-9;
        check(api_.set_double(highs_, "small_matrix_value", kMilpEpsilon));
        check(api_.set_int(highs_, "simplex_strategy", kDualStrategy));
        check(api_.set_int(highs_, "simplex_iteration_limit", Limits{}.iterations));
        check(api_.set_int(highs_, "mip_max_nodes", request.nodes));
        check(api_.set_double(highs_, "mip_abs_gap", request.absolute_gap));
        if (!request.start.empty()) {
            check(api_.set_solution(highs_, request.start.data(), nullptr, nullptr, nullptr));
        }
        const int status = run(request.deadline, request.cutoff);
        if (status == kUnboundedOrInfeasible || status == kObjectiveBound) {
            return {Outcome::kInfeasible, {}};
        }
        MilpSolution result{outcome_of(status), {}};
        check(api_.get_double(highs_, "mip_dual_bound", &result.bound));
        check(api_.get_int64(highs_, "mip_node_count", &result.nodes));
        // A stop while the start is being completed leaves the figures of no search.
        if (result.nodes < 0) return {result.outcome, {}};
        if (info("primal_solution_status") == kFeasibleSolution) {
            result.point.resize(problem.column_count());
            check(api_.get_solution(highs_, result.point.data(), nullptr, nullptr, nullptr));
        }
        return result;
    }

  private:
    /// An integer about the last run; 0 if it left none.
    int info(const char* name) {
        int value = 0;
        return api_.get_int(highs_, name, &value) == 0 ? value : 0;
    }

    int run(const Deadline& deadline, double cutoff) {
        deadline_ = deadline;
        check(api_.zero_clocks(highs_));  // Or the time limit would count earlier runs.
        check(api_.set_double(highs_, "time_limit", deadline.seconds_left()));
        check(api_.set_double(highs_, "objective_bound", cutoff));
        check(timed([&] { return api_.run(highs_); }));
        return api_.status(highs_);
    }

    Api api_;
    std::unique_ptr<void, void (*)(void*)> owner_;
    void* highs_ = owner_.get();
    Deadline deadline_;
};

}  // namespace

Vendor open_highs(const std::string& library) {
    const Api api{Library({.engine = "HiGHS",
                           .file = "libhighs.so*",
                           .package = "highsbox",
                           .folder_in_package = "highsbox/highs_dist/lib"},
                          library)};
    if (api.size_of_int(nullptr) != sizeof(int)) {
        throw UserError(
            UserError::Kind::kBadOption,
            api.library.path().string() +
                " was built with HIGHSINT64; set lplibrary to a HiGHS built without it");
    }
    return {std::string("HiGHS ") + api.version(), api.library.path(),
            [api] { return std::make_unique<HighsAdapter>(api); }};
}

}  // namespace rltasl::lp
