#include <array>
#include <cstdlib>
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
using Prob = struct XpressProblem*;
using Getter = int(Prob, int* status, double* values, int first, int last);

/// From xprs.h.
struct Api {
    Library library;
    int (*init)(const char*) = library["XPRSinit"];
    int (*free)() = library["XPRSfree"];
    int (*licence_error)(char*, int) = library["XPRSgetlicerrmsg"];
    int (*version)(int*, int*, int*) = library["XPRSgetversionnumbers"];
    int (*create)(Prob*) = library["XPRScreateprob"];
    int (*destroy)(Prob) = library["XPRSdestroyprob"];
    int (*last_error)(Prob, char*) = library["XPRSgetlasterror"];
    int (*find_control)(Prob, const char*, int*, int*) = library["XPRSgetcontrolinfo"];
    int (*find_attribute)(Prob, const char*, int*, int*) = library["XPRSgetattribinfo"];
    int (*set_int)(Prob, int, int) = library["XPRSsetintcontrol"];
    int (*set_double)(Prob, int, double) = library["XPRSsetdblcontrol"];
    int (*get_int)(Prob, int, int*) = library["XPRSgetintattrib"];
    int (*get_double)(Prob, int, double*) = library["XPRSgetdblattrib"];
    int (*add_watch)(Prob, int (*)(Prob, void*), void*, int) = library["XPRSaddcbchecktime"];
    int (*load)(Prob, const char*, int, int, const char*, Doubles, Doubles, Doubles, Ints, Ints,
                Ints, Doubles, Doubles, Doubles) = library["XPRSloadlp"];
    int (*add_rows)(Prob, int, int, const char*, Doubles, Doubles, Ints, Ints,
                    Doubles) = library["XPRSaddrows"];
    int (*set_bounds)(Prob, int, Ints, const char*, Doubles) = library["XPRSchgbounds"];
    int (*set_costs)(Prob, int, Ints, Doubles) = library["XPRSchgobj"];
    int (*set_types)(Prob, int, Ints, const char*) = library["XPRSchgcoltype"];
    int (*add_start)(Prob, int, Doubles, Ints, const char*) = library["XPRSaddmipsol"];
    int (*set_basis)(Prob, Ints, Ints) = library["XPRSloadbasis"];
    int (*get_basis)(Prob, int*, int*) = library["XPRSgetbasis"];
    int (*solve_lp)(Prob, const char*) = library["XPRSlpoptimize"];
    int (*branch_and_cut)(Prob, const char*) = library["XPRSmipoptimize"];
    int (*postsolve)(Prob) = library["XPRSpostsolve"];
    Getter* get_point = library["XPRSgetsolution"];
    Getter* get_multipliers = library["XPRSgetduals"];
    int (*get_ray)(Prob, double*, int*) = library["XPRSgetdualray"];
};

/// The outcomes in the order of the values of LPSTATUS and MIPSTATUS.
using enum Outcome;
constexpr std::array kLpOutcomes{kLimit, kOptimal,   kInfeasible, kCutoff,
                                 kLimit, kUnbounded, kCutoff};
constexpr std::array kMilpOutcomes{kLimit, kLimit,      kLimit,   kLimit,
                                   kLimit, kInfeasible, kOptimal, kUnbounded};

constexpr int kMipLpOptimal = 2;
constexpr int kSolveFailed = 2;
constexpr int kLicenceLost = 11;
constexpr int kTooLargeForLicence = 120;
constexpr int kMessageSize = 512;
constexpr double kNoCutoff = 1e40;

[[noreturn]] void refuse(const std::string& message) {
    throw UserError(UserError::Kind::kBadOption, message);
}

/// Holds a licence for as long as it lives: the user's, or else the one that pip installed.
class LicensedApi : public Api {
  public:
    explicit LicensedApi(Library loaded) : Api{std::move(loaded)} {
        const auto bundled = library.path().parent_path() / "../bin/community-xpauth.xpr";
        const auto own = bundled.parent_path() / "xpauth.xpr";
        std::error_code ignored;
        const bool use_bundled = std::getenv("XPAUTH_PATH") == nullptr && !exists(own, ignored) &&
                                 exists(bundled, ignored);
        if (init(use_bundled ? bundled.c_str() : nullptr) == 0) return;
        std::array<char, kMessageSize> text{};
        licence_error(text.data(), kMessageSize);
        refuse("Xpress has no valid licence (" + one_line(text.data()) +
               "); set XPAUTH_PATH to a licence file, or use lpsolver=clp");
    }

    LicensedApi(const LicensedApi&) = delete;
    LicensedApi& operator=(const LicensedApi&) = delete;
    ~LicensedApi() { free(); }
};

/// Xpress gives the status of a row's slack, which falls as the row's activity rises.
std::vector<BasisStatus> mirrored(std::vector<BasisStatus> rows) {
    for (BasisStatus& status : rows) status = lp::mirrored(status);
    return rows;
}

int watch(Prob /*problem*/, void* deadline) {
    return static_cast<const Deadline*>(deadline)->reached() ? 1 : 0;
}

class XpressAdapter final : public Adapter {
  public:
    explicit XpressAdapter(std::shared_ptr<const LicensedApi> api) : api_(std::move(api)) {
        const int code = api_->create(&prob_);
        owner_.reset(prob_);
        check(code);
        error_code_ = id(api_->find_attribute, "ERRORCODE");
        set("OUTPUTLOG", 0);
        set("THREADS", 1);
        for (const char* tolerance : {"MIPRELSTOP", "MIPRELCUTOFF", "MIPADDCUTOFF"}) {
            set(tolerance, 0.0);
        }
        check(api_->add_watch(prob_, watch, &deadline_, 0));
    }

    void load_columns(const Problem& problem) override {
        const std::vector<int> starts(problem.column_count() + 1);
        check(api_->load(prob_, "", problem.column_count(), 0, nullptr, nullptr, nullptr,
                         problem.cost.data(), starts.data(), nullptr, nullptr, nullptr,
                         clipped(problem.lower).data(), clipped(problem.upper).data()));
    }

    void append_rows(const Rows& rows) override {
        std::string senses = senses_of(rows);
        std::vector<double> ranges(rows.size());
        for (int i = 0; i < rows.size(); ++i) {
            if (senses[i] == 'R') ranges[i] = rows.upper[i] - rows.lower[i];
            if (std::isinf(rows.upper[i])) senses[i] = 'N';
        }
        check(api_->add_rows(prob_, rows.size(), rows.starts.back(), senses.data(),
                             clipped(rows.upper).data(), ranges.data(), rows.starts.data(),
                             rows.columns.data(), rows.values.data()));
    }

    void set_column_bounds(int column, double lower, double upper) override {
        check(api_->set_bounds(prob_, 2, std::array{column, column}.data(), "LU",
                               std::array{clipped(lower), clipped(upper)}.data()));
    }

    void set_cost(const std::vector<double>& cost) override {
        check(api_->set_costs(prob_, static_cast<int>(cost.size()), all_indices(cost.size()).data(),
                              cost.data()));
    }

    void set_basis(const Problem& /*problem*/, const Basis& basis) override {
        check(api_->set_basis(prob_, to_codes(mirrored(basis.rows)).data(),
                              to_codes(basis.columns).data()));
    }

    Basis basis(const Problem& problem) override {
        std::vector<int> columns(problem.column_count());
        std::vector<int> rows(problem.rows.size());
        if (api_->get_basis(prob_, rows.data(), columns.data()) != 0) return {};
        return {from_codes(columns), mirrored(from_codes(rows))};
    }

    Solution solve(const Problem& problem, const Limits& limits, Method method) override {
        set_limits(limits);
        set("PRESOLVE", 0);
        constexpr std::array kFlags{"d", "d", "p", "b"};  // In the order of Method.
        check(timed([&] { return api_->solve_lp(prob_, kFlags[static_cast<int>(method)]); }));
        Solution result{outcome(kLpOutcomes, "LPSTATUS"), {}, {}, integer("SIMPLEXITER")};
        if (result.outcome == kInfeasible) {
            int has_ray = 0;
            result.multipliers.resize(problem.rows.size());
            check(api_->get_ray(prob_, result.multipliers.data(), &has_ray));
            if (has_ray == 0) result.multipliers.clear();
        } else {
            result.point = values(api_->get_point, problem.column_count());
            result.multipliers = values(api_->get_multipliers, problem.rows.size());
        }
        return result;
    }

    MilpSolution solve_milp(const Problem& problem, const MilpRequest& request) override {
        const int count = static_cast<int>(request.integer_columns.size());
        check(api_->set_types(prob_, count, request.integer_columns.data(),
                              std::string(count, 'I').data()));
        if (!request.start.empty()) {
            check(api_->add_start(prob_, problem.column_count(), request.start.data(),
                                  all_indices(request.start.size()).data(), nullptr));
        }
        set_limits({request.deadline, request.cutoff});
        set("PRESOLVE", 1);
        set("MIPABSSTOP", request.absolute_gap);
        set("MAXNODE", request.nodes);
        check(timed([&] { return api_->branch_and_cut(prob_, ""); }));
        MilpSolution result{outcome(kMilpOutcomes, "MIPSTATUS"), {}};
        result.nodes = integer("NODES");
        if (integer("MIPSTATUS") >= kMipLpOptimal) {
            check(api_->get_double(prob_, id(api_->find_attribute, "BESTBOUND"), &result.bound));
        }
        if (integer("MIPSOLS") > 0) result.point = values(api_->get_point, problem.column_count());
        check(api_->postsolve(prob_));
        return result;
    }

  private:
    void check(int code) const {
        if (code == 0) return;
        int error = 0;
        api_->get_int(prob_, error_code_, &error);
        std::array<char, kMessageSize> text{};
        api_->last_error(prob_, text.data());
        if (error == kTooLargeForLicence) {
            refuse("the relaxation is larger than the Xpress licence allows (" +
                   one_line(text.data()) + "); use a full licence, or lpsolver=clp");
        }
        throw EngineFailure(text.data());
    }

    /// The number of a control or an attribute; 0, which every call refuses, if it is unknown.
    [[nodiscard]] int id(decltype(Api::find_control) find, const char* name) const {
        int number = 0;
        int type = 0;
        find(prob_, name, &number, &type);
        return number;
    }

    void set(const char* control, int value) {
        check(api_->set_int(prob_, id(api_->find_control, control), value));
    }

    void set(const char* control, double value) {
        check(api_->set_double(prob_, id(api_->find_control, control), value));
    }

    [[nodiscard]] int integer(const char* attribute) const {
        int value = 0;
        check(api_->get_int(prob_, id(api_->find_attribute, attribute), &value));
        return value;
    }

    void set_limits(const Limits& limits) {
        deadline_ = limits.deadline;
        set("LPITERLIMIT", limits.iterations);
        set("MIPABSCUTOFF", std::min(limits.cutoff, kNoCutoff));
    }

    [[nodiscard]] Outcome outcome(std::span<const Outcome> outcomes, const char* attribute) const {
        if (integer("STOPSTATUS") == kLicenceLost) {
            refuse("Xpress lost its licence; check the licence server, or use lpsolver=clp");
        }
        const int status = integer(attribute);
        const bool failed =
            integer("SOLVESTATUS") == kSolveFailed || status >= std::ssize(outcomes);
        return failed ? kFailed : outcomes[status];
    }

    [[nodiscard]] std::vector<double> values(Getter* get, int count) const {
        std::vector<double> result(count);
        int found = 0;
        if (count == 0 || get(prob_, &found, result.data(), 0, count - 1) != 0 || found == 0)
            return {};
        return result;
    }

    std::shared_ptr<const LicensedApi> api_;
    std::unique_ptr<XpressProblem, int (*)(Prob)> owner_{nullptr, api_->destroy};
    Prob prob_ = nullptr;
    int error_code_ = 0;  ///< Looked up beforehand, because a look-up clears the error.
    Deadline deadline_;
};

}  // namespace

Vendor open_xpress(const std::string& library) {
    const auto api =
        std::make_shared<const LicensedApi>(Library({.engine = "Xpress",
                                                     .file = "libxprs.so*",
                                                     .home_variable = "XPRESSDIR",
                                                     .usual_home = "/opt/xpressmp",
                                                     .folder_in_home = "lib",
                                                     .package = "xpresslibs",
                                                     .folder_in_package = "xpresslibs/lib"},
                                                    library));
    int major = 0;
    int minor = 0;
    int build = 0;
    api->version(&major, &minor, &build);
    return {"Xpress Optimizer " + std::to_string(major) + '.' + std::to_string(minor) + '.' +
                std::to_string(build),
            api->library.path(), [api] { return std::make_unique<XpressAdapter>(api); }};
}

}  // namespace rltasl::lp
