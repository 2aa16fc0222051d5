#include <array>
#include <utility>

#include "lp/engines/adapter.hpp"
#include "lp/engines/basis_codes.hpp"
#include "lp/engines/conventions.hpp"
#include "lp/engines/library.hpp"
#include "support/user_error.hpp"

namespace rltasl::lp {
namespace {

using Doubles = const double*;
using Ints = const int*;
using Env = struct CplexEnvironment*;
using Lp = struct CplexProblem*;
using Context = struct CplexCallbackContext*;
using Long = long long;

/// From cplex.h.
struct Api {
    Library library;
    Env (*open)(int*) = library["CPXopenCPLEX"];
    int (*close)(Env*) = library["CPXcloseCPLEX"];
    const char* (*version)(Env) = library["CPXversion"];
    const char* (*error_text)(Env, int, char*) = library["CPXgeterrorstring"];
    int (*set_int)(Env, int, int) = library["CPXsetintparam"];
    int (*set_long)(Env, int, Long) = library["CPXsetlongparam"];
    int (*set_double)(Env, int, double) = library["CPXsetdblparam"];
    int (*set_lp_callback)(Env, int (*)(Env, void*, int, void*),
                           void*) = library["CPXsetlpcallbackfunc"];
    int (*set_callback)(Env, Lp, Long, int (*)(Context, Long, void*),
                        void*) = library["CPXcallbacksetfunc"];
    void (*abort)(Context) = library["CPXcallbackabort"];
    Lp (*create)(Env, int*, const char*) = library["CPXcreateprob"];
    int (*destroy)(Env, Lp*) = library["CPXfreeprob"];
    int (*add_columns)(Env, Lp, int, Doubles, Doubles, Doubles, const char*,
                       char**) = library["CPXnewcols"];
    int (*add_rows)(Env, Lp, int, int, int, Doubles, const char*, Ints, Ints, Doubles, char**,
                    char**) = library["CPXaddrows"];
    int (*row_count)(Env, Lp) = library["CPXgetnumrows"];
    int (*set_ranges)(Env, Lp, int, Ints, Doubles) = library["CPXchgrngval"];
    int (*set_bounds)(Env, Lp, int, Ints, const char*, Doubles) = library["CPXchgbds"];
    int (*set_costs)(Env, Lp, int, Ints, Doubles) = library["CPXchgobj"];
    int (*set_types)(Env, Lp, const char*) = library["CPXcopyctype"];
    int (*add_starts)(Env, Lp, int, int, Ints, Ints, Doubles, Ints,
                      char**) = library["CPXaddmipstarts"];
    int (*set_basis)(Env, Lp, Ints, Ints) = library["CPXcopybase"];
    int (*get_basis)(Env, Lp, int*, int*) = library["CPXgetbase"];
    int (*dual)(Env, Lp) = library["CPXdualopt"];
    int (*primal)(Env, Lp) = library["CPXprimopt"];
    int (*barrier)(Env, Lp, int) = library["CPXhybbaropt"];
    int (*branch_and_cut)(Env, Lp) = library["CPXmipopt"];
    int (*status)(Env, Lp) = library["CPXgetstat"];
    int (*iterations)(Env, Lp) = library["CPXgetitcnt"];
    int (*nodes)(Env, Lp) = library["CPXgetnodecnt"];
    int (*get_point)(Env, Lp, double*, int, int) = library["CPXgetx"];
    int (*get_multipliers)(Env, Lp, double*, int, int) = library["CPXgetpi"];
    int (*get_ray)(Env, Lp, double*, double*) = library["CPXdualfarkas"];
    int (*get_bound)(Env, Lp, double*) = library["CPXgetbestobjval"];
};

/// From cpxconst.h, as are the statuses and the constants below.
enum Parameter {
    kIterationLimit = 1020,
    kUpperObjectiveLimit = 1026,
    kPresolve = 1030,
    kTimeLimit = 1039,
    kThreads = 1067,
    kUpperCutoff = 2007,
    kAbsoluteGap = 2008,
    kRelativeGap = 2009,
    kNodeLimit = 2017,
};

enum Status {
    kOptimal = 1,
    kUnbounded = 2,
    kInfeasible = 3,
    kOptimalWhenScaled = 5,
    kAbortIterations = 10,
    kAbortTime = 11,
    kAbortObjective = 12,
    kAbortUser = 13,
    kMipOptimal = 101,
    kMipWithinGap = 102,
    kMipInfeasible = 103,
    kMipNodesFeasible = 105,
    kMipNodesInfeasible = 106,
    kMipTimeFeasible = 107,
    kMipTimeInfeasible = 108,
    kMipAbortFeasible = 113,
    kMipAbortInfeasible = 114,
    kMipUnbounded = 118,
};

constexpr int kRestrictedVersion = 1016;
constexpr int kPrimalCrossover = 1;
constexpr int kMessageSize = 1024;
constexpr Long kOnProgress = 0x0008 | 0x0010;
constexpr int kSolveWithIntegersFixed = 2;
constexpr double kNoLimit = 1e75;

Outcome outcome_of(int status) {
    switch (status) {
        case kOptimal:
        case kOptimalWhenScaled:
        case kMipOptimal:
        case kMipWithinGap:
            return Outcome::kOptimal;
        case kInfeasible:
        case kMipInfeasible:
            return Outcome::kInfeasible;
        case kUnbounded:
        case kMipUnbounded:
            return Outcome::kUnbounded;
        case kAbortObjective:
            return Outcome::kCutoff;
        case kAbortIterations:
        case kAbortTime:
        case kAbortUser:
        case kMipNodesFeasible:
        case kMipNodesInfeasible:
        case kMipTimeFeasible:
        case kMipTimeInfeasible:
        case kMipAbortFeasible:
        case kMipAbortInfeasible:
            return Outcome::kLimit;
        default:
            return Outcome::kFailed;
    }
}

std::string describe(const Api& api, int code) {
    std::array<char, kMessageSize> text{};
    if (api.error_text(nullptr, code, text.data()) == nullptr)
        return "error " + std::to_string(code);
    return one_line(text.data());
}

/// Closing an environment frees its problems too.
std::shared_ptr<CplexEnvironment> open_environment(const Api& api) {
    int code = 0;
    Env environment = api.open(&code);
    if (environment == nullptr) {
        throw UserError(UserError::Kind::kBadOption,
                        "CPLEX does not start (" + describe(api, code) +
                            "); check its licence, or use lpsolver=clp");
    }
    return {environment, [close = api.close](Env open) { close(&open); }};
}

class CplexAdapter final : public Adapter {
  public:
    explicit CplexAdapter(Api api) : api_(std::move(api)), owner_(open_environment(api_)) {
        check(api_.set_int(env_, kThreads, 1));
        check(api_.set_double(env_, kRelativeGap, 0));
    }

    void load_columns(const Problem& problem) override {
        if (lp_ != nullptr) check(api_.destroy(env_, &lp_));
        int code = 0;
        lp_ = api_.create(env_, &code, "");
        check(code);
        check(api_.add_columns(env_, lp_, problem.column_count(), problem.cost.data(),
                               clipped(problem.lower).data(), clipped(problem.upper).data(),
                               nullptr, nullptr));
    }

    void append_rows(const Rows& rows) override {
        const int first = api_.row_count(env_, lp_);
        const std::string senses = senses_of(rows);
        check(api_.add_rows(env_, lp_, 0, rows.size(), rows.starts.back(),
                            clipped(rows.upper).data(), senses.data(), rows.starts.data(),
                            rows.columns.data(), rows.values.data(), nullptr, nullptr));
        std::vector<int> ranged;
        std::vector<double> ranges;  // A negative range reaches down from the right-hand side.
        for (int i = 0; i < rows.size(); ++i) {
            if (senses[i] != 'R') continue;
            ranged.push_back(first + i);
            ranges.push_back(rows.lower[i] - rows.upper[i]);
        }
        if (ranged.empty()) return;
        check(api_.set_ranges(env_, lp_, static_cast<int>(ranged.size()), ranged.data(),
                              ranges.data()));
    }

    void set_column_bounds(int column, double lower, double upper) override {
        check(api_.set_bounds(env_, lp_, 2, std::array{column, column}.data(), "LU",
                              std::array{clipped(lower), clipped(upper)}.data()));
    }

    void set_cost(const std::vector<double>& cost) override {
        check(api_.set_costs(env_, lp_, static_cast<int>(cost.size()),
                             all_indices(cost.size()).data(), cost.data()));
    }

    void set_basis(const Problem& problem, const Basis& basis) override {
        // Only a row with a range may be "at upper"; any other nonbasic row is "at lower".
        const std::string senses = senses_of(problem.rows);
        std::vector<int> rows = to_codes(basis.rows);
        for (int i = 0; i < problem.rows.size(); ++i) {
            if (senses[i] != 'R' && rows[i] != kCodeBasic) rows[i] = kCodeAtLower;
        }
        check(api_.set_basis(env_, lp_, to_codes(basis.columns).data(), rows.data()));
    }

    Basis basis(const Problem& problem) override {
        std::vector<int> columns(problem.column_count());
        std::vector<int> rows(problem.rows.size());
        if (api_.get_basis(env_, lp_, columns.data(), rows.data()) != 0) return {};
        return {from_codes(columns), from_codes(rows)};
    }

    Solution solve(const Problem& problem, const Limits& limits, Method method) override {
        const bool dual = method == Method::kAuto || method == Method::kDual;
        set_limits({limits.deadline, dual ? limits.cutoff : kNoLimit, limits.iterations});
        check(api_.set_int(env_, kPresolve, 0));
        check(api_.set_lp_callback(env_, watch_simplex, this));
        check(timed([&] {
            if (method == Method::kBarrier) return api_.barrier(env_, lp_, kPrimalCrossover);
            return (dual ? api_.dual : api_.primal)(env_, lp_);
        }));
        Solution result{outcome_of(api_.status(env_, lp_)), point(problem),
                        std::vector<double>(problem.rows.size()), api_.iterations(env_, lp_)};
        if (problem.rows.size() == 0) return result;
        double* multipliers = result.multipliers.data();
        const int code =
            result.outcome == Outcome::kInfeasible
                ? api_.get_ray(env_, lp_, multipliers, nullptr)
                : api_.get_multipliers(env_, lp_, multipliers, 0, problem.rows.size() - 1);
        if (code != 0) result.multipliers.clear();
        return result;
    }

    MilpSolution solve_milp(const Problem& problem, const MilpRequest& request) override {
        std::string types(problem.column_count(), 'C');
        for (const int column : request.integer_columns) types[column] = 'I';
        check(api_.set_types(env_, lp_, types.data()));
        if (!request.start.empty()) {
            const int first = 0;
            check(api_.add_starts(env_, lp_, 1, problem.column_count(), &first,
                                  all_indices(request.start.size()).data(), request.start.data(),
                                  &kSolveWithIntegersFixed, nullptr));
        }
        set_limits({request.deadline});
        check(api_.set_int(env_, kPresolve, 1));
        check(api_.set_double(env_, kUpperCutoff, std::min(request.cutoff, kNoLimit)));
        check(api_.set_double(env_, kAbsoluteGap, std::min(request.absolute_gap, kNoLimit)));
        check(api_.set_long(env_, kNodeLimit, request.nodes));
        check(api_.set_lp_callback(env_, nullptr, nullptr));
        check(api_.set_callback(env_, lp_, kOnProgress, watch_search, this));
        check(timed([&] { return api_.branch_and_cut(env_, lp_); }));
        MilpSolution result{outcome_of(api_.status(env_, lp_)), point(problem)};
        result.nodes = api_.nodes(env_, lp_);
        if (double bound = 0; api_.get_bound(env_, lp_, &bound) == 0) result.bound = bound;
        return result;
    }

  private:
    static int watch_simplex(Env /*env*/, void* /*state*/, int /*where*/, void* self) {
        return static_cast<CplexAdapter*>(self)->deadline_.reached() ? 1 : 0;
    }

    static int watch_search(Context context, Long /*where*/, void* self) {
        const auto* adapter = static_cast<CplexAdapter*>(self);
        if (adapter->deadline_.reached()) adapter->api_.abort(context);
        return 0;
    }

    void check(int code) const {
        if (code == kRestrictedVersion) {
            throw UserError(UserError::Kind::kBadOption,
                            "the relaxation is larger than the CPLEX licence allows (" +
                                describe(api_, code) + "); use a full licence, or lpsolver=clp");
        }
        if (code != 0) throw EngineFailure(describe(api_, code));
    }

    void set_limits(const Limits& limits) {
        deadline_ = limits.deadline;
        check(api_.set_double(env_, kTimeLimit, std::min(deadline_.seconds_left(), kNoLimit)));
        check(api_.set_double(env_, kUpperObjectiveLimit, std::min(limits.cutoff, kNoLimit)));
        check(api_.set_long(env_, kIterationLimit, limits.iterations));
    }

    std::vector<double> point(const Problem& problem) {
        std::vector<double> values(problem.column_count());
        if (api_.get_point(env_, lp_, values.data(), 0, problem.column_count() - 1) != 0) return {};
        return values;
    }

    Api api_;
    std::shared_ptr<CplexEnvironment> owner_;
    Env env_ = owner_.get();
    Lp lp_ = nullptr;
    Deadline deadline_;
};

}  // namespace

Vendor open_cplex(const std::string& library) {
    const Api api{Library({.engine = "CPLEX",
                           .file = "libcplex[0-9]*[0-9].so",
                           .usual_home = "/opt/ibm/ILOG/CPLEX_Studio*",
                           .folder_in_home = "cplex/bin/*",
                           .package = "cplex",
                           .folder_in_package = "cplex/_internal"},
                          library)};
    return {std::string("CPLEX ") + api.version(open_environment(api).get()), api.library.path(),
            [api] { return std::make_unique<CplexAdapter>(api); }};
}

}  // namespace rltasl::lp
