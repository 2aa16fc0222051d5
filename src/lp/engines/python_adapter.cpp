// Two engines run in a Python process. OR-Tools' library carries its own build of Clp and Cbc,
// whose symbols would bind to ours if it were loaded here. The licence in Gurobi's Python package
// allows only its Python interface.
#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <filesystem>
#include <mutex>
#include <utility>

#include "lp/engines/adapter.hpp"
#include "lp/engines/clp_engine.hpp"
#include "lp/engines/repairs.hpp"
#include "lp/engines/subprocess.hpp"
#include "support/user_error.hpp"
#include "worker_scripts.hpp"

namespace rltasl::lp {
namespace {

struct PythonEngine {
    std::string name;
    std::string package;
    const char* worker;
    bool is_simplex_only;
};

/// The fields of the same names in worker_protocol.py.
struct Settings {
    Deadline deadline;
    int effort;
    Method method = Method::kAuto;
    double cutoff = std::numeric_limits<double>::infinity();
    double gap = 0;
    std::vector<int> integer_columns{};
    std::vector<double> start{};
};

struct Answer {
    Solution solution;
    Basis basis{};
    double bound = -std::numeric_limits<double>::infinity();
};

/// A process, which keeps the last model that it was sent.
struct PythonWorker {
    std::unique_ptr<Subprocess> process;
    std::int64_t model = 0;  ///< A number from new_model_number, or 0.
    int rows = 0;            ///< That it has of that model.
};

std::int64_t new_model_number() {
    static std::atomic<std::int64_t> last = 0;
    return ++last;
}

/// Workers are slow to start, so that all engines share them.
class Workers {
  public:
    Workers(PythonEngine engine, std::string python)
        : engine_(std::move(engine)), python_(std::move(python)) {
        put_back({start(&version_)});
    }

    [[nodiscard]] const PythonEngine& engine() const { return engine_; }
    [[nodiscard]] const std::string& version() const { return version_; }

    /// The one that has this model, if that is idle.
    PythonWorker take(std::int64_t model) {
        std::unique_lock lock(mutex_);
        if (idle_.empty()) {
            lock.unlock();
            return {start(nullptr)};
        }
        auto found = std::ranges::find(idle_, model, &PythonWorker::model);
        if (found == idle_.end()) found = idle_.begin();
        PythonWorker worker = std::move(*found);
        idle_.erase(found);
        return worker;
    }

    void put_back(PythonWorker worker) {
        const std::lock_guard lock(mutex_);
        idle_.push_back(std::move(worker));
    }

  private:
    std::unique_ptr<Subprocess> start(std::string* version) const {
        auto worker = std::make_unique<Subprocess>(
            std::vector<std::string>{python_, "-c", kLauncher, kWorkerProtocol, engine_.worker});
        const std::vector<char> greeting = worker->receive<char>();
        const std::vector<char> error = worker->receive<char>();
        if (greeting.empty()) throw EngineFailure({error.begin(), error.end()});
        if (version != nullptr) version->assign(greeting.begin(), greeting.end());
        return worker;
    }

    PythonEngine engine_;
    std::string python_;
    std::string version_;
    std::mutex mutex_;
    std::vector<PythonWorker> idle_;
};

/// Sends the sides, and the entries as triplets in order of row and then of column.
void send_rows(const Rows& rows, Subprocess& worker) {
    worker.send(rows.lower);
    worker.send(rows.upper);
    std::vector<int> row_of;
    std::vector<int> columns;
    std::vector<double> values;
    std::vector<std::pair<int, double>> entries;
    for (int i = 0; i < rows.size(); ++i) {
        entries.clear();
        for (int k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
            entries.emplace_back(rows.columns[k], rows.values[k]);
        }
        std::ranges::sort(entries);
        for (const auto& [column, value] : entries) {
            row_of.push_back(i);
            columns.push_back(column);
            values.push_back(value);
        }
    }
    worker.send(row_of);
    worker.send(columns);
    worker.send(values);
}

/// With each solve it sends all columns, and the rows that the worker lacks.
class PythonAdapter final : public Adapter {
  public:
    explicit PythonAdapter(std::shared_ptr<Workers> workers) : workers_(std::move(workers)) {}

    void load_columns(const Problem& /*problem*/) override {
        basis_ = {};
        model_ = new_model_number();
    }

    void append_rows(const Rows& rows) override {
        if (basis_.columns.empty()) return;
        basis_.rows.insert(basis_.rows.end(), rows.size(), BasisStatus::kBasic);
    }

    void set_column_bounds(int /*column*/, double /*lower*/, double /*upper*/) override {}
    void set_cost(const std::vector<double>& /*cost*/) override {}
    void set_basis(const Problem& /*problem*/, const Basis& basis) override { basis_ = basis; }
    Basis basis(const Problem& /*problem*/) override { return basis_; }

    Solution solve(const Problem& problem, const Limits& limits, Method method) override {
        if (!basis_.columns.empty()) basis_ = well_formed(basis_, problem);
        Answer answer = ask(problem, {limits.deadline, limits.iterations, method});
        basis_ = std::move(answer.basis);
        last_method_ = method;
        return std::move(answer.solution);
    }

    MilpSolution solve_milp(const Problem& problem, const MilpRequest& request) override {
        if (workers_->engine().is_simplex_only) {
            const std::unique_ptr<MilpEngine> cbc = make_clp_engine(last_method_);
            cbc->load(problem);
            MilpSolution solution = cbc->solve_milp(request);
            add_seconds(cbc->seconds());
            return solution;
        }
        auto [solution, basis, bound] =
            ask(problem, {request.deadline, request.nodes, Method::kAuto, request.cutoff,
                          request.absolute_gap, request.integer_columns, request.start});
        return {solution.outcome, std::move(solution.point), bound, solution.iterations};
    }

  private:
    Answer ask(const Problem& problem, const Settings& settings) {
        auto [worker, model, known_rows] = workers_->take(model_);
        const bool is_known = model == model_;
        for (const auto* array : {&problem.cost, &problem.lower, &problem.upper})
            worker->send(*array);
        send_rows(problem.rows.from(is_known ? known_rows : 0), *worker);
        worker->send(basis_.columns);
        worker->send(basis_.rows);
        worker->send(settings.integer_columns);
        worker->send(settings.start);
        // A little early, so that the worker can still hand over what it has.
        worker->send(std::vector<double>{0.95 * settings.deadline.seconds_left(),
                                         static_cast<double>(settings.effort),
                                         static_cast<double>(settings.method), settings.cutoff,
                                         settings.gap, is_known ? 1.0 : 0.0});
        if (!worker->wait(settings.deadline)) return {{Outcome::kLimit, {}, {}}};

        const std::vector<char> refusal = worker->receive<char>();
        if (!refusal.empty()) {
            throw UserError(UserError::Kind::kBadOption,
                            workers_->engine().name + "'s licence allows no such solve (" +
                                std::string(refusal.begin(), refusal.end()) +
                                "); use a full licence, or lpsolver=clp");
        }
        const std::vector<int> summary = worker->receive<int>();
        Answer answer{{static_cast<Outcome>(summary.at(0)), worker->receive<double>(),
                       worker->receive<double>(), summary.at(1)},
                      {worker->receive<BasisStatus>(), worker->receive<BasisStatus>()}};
        const std::vector<double> figures = worker->receive<double>();
        answer.bound = figures.at(0);
        add_seconds(figures.at(1));
        // After a failure, what the worker holds is in doubt.
        const bool is_kept = answer.solution.outcome != Outcome::kFailed;
        workers_->put_back({std::move(worker), is_kept ? model_ : 0, problem.rows.size()});
        return answer;
    }

    std::shared_ptr<Workers> workers_;
    std::int64_t model_ = new_model_number();
    Basis basis_;
    Method last_method_ = Method::kAuto;
};

std::string active_python() {
    const char* environment = std::getenv("VIRTUAL_ENV");
    const std::filesystem::path root = environment == nullptr ? "" : environment;
    return root.is_absolute() ? root / "bin/python3" : "python3";
}

Vendor open(const PythonEngine& engine, const std::string& library) {
    const std::string python = library.empty() ? active_python() : library;
    try {
        const auto workers = std::make_shared<Workers>(engine, python);
        return {workers->version(), python,
                [workers] { return std::make_unique<PythonAdapter>(workers); },
                !engine.is_simplex_only};
    } catch (const EngineFailure& failure) {
        throw UserError(UserError::Kind::kBadOption,
                        python + " cannot run " + engine.name + " (" + failure.what() +
                            "); run `pip install " + engine.package +
                            "`, or set lplibrary to a Python that has it");
    }
}

}  // namespace

Vendor open_glop(const std::string& library) {
    return open({"Glop", "ortools", kGlopWorker, true}, library);
}

Vendor open_gurobi(const std::string& library) {
    return open({"Gurobi", "gurobipy", kGurobiWorker, false}, library);
}

}  // namespace rltasl::lp
