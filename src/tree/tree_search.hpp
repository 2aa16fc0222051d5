#pragma once

#include <condition_variable>
#include <exception>
#include <mutex>

#include "tree/frontier.hpp"
#include "tree/worker.hpp"

namespace rltasl {

/// Branch-and-bound on one frontier, which several threads share. Values are in the sense of
/// minimising.
class TreeSearch {
  public:
    struct Summary {
        Status status = Status::kNumericalFailure;
        std::int64_t nodes = 0;
        double bound = -kInfinity;
        double root_bound = -kInfinity;
        Work work = 0;
        Statistics statistics{};
        std::vector<VariableId> unbounded_variables{};  ///< Nonlinear ones, after the root.
        std::string task_failure{};
    };

    /// The frontier needs a hand for each of the plan's threads. A search with a cluster needs
    /// `shared`, which is what each task is told beside its nodes. All must outlive this.
    TreeSearch(const Context& context, Frontier& frontier, BounderFactory make_bounder,
               TreeState* shared = nullptr);

    /// At a stop, all that is left to search is among the frontier's open nodes.
    [[nodiscard]] Summary run();

  private:
    void work_safely(int thread);
    void work(int thread);
    void scout(int thread);
    [[nodiscard]] Node* next_node(int thread, std::span<const std::int64_t> children,
                                  std::unique_lock<std::mutex>& lock);
    [[nodiscard]] std::vector<std::int64_t> settle(int thread, const Node& node, NodeResult result);
    void delegate();
    void race_on(Work work);
    [[nodiscard]] bool is_ripe_for_cluster() const;
    void note_root(const Node& root, const NodeResult& result);
    [[nodiscard]] std::optional<Status> reason_to_stop();
    [[nodiscard]] Status final_status() const;
    [[nodiscard]] Status failure_status() const;
    [[nodiscard]] Work work_done() const { return summary_.work + context_.incumbent.work(); }
    [[nodiscard]] TreeProgress progress() const { return {frontier_, summary_.nodes}; }

    const Context& context_;
    BounderFactory make_bounder_;
    const Observers& observers_;
    TreeState* shared_;
    Scouts scouts_;
    std::vector<std::unique_ptr<Worker>> workers_;  ///< By thread. Null until it has a node.

    std::mutex mutex_;  ///< Guards all that follows.
    std::condition_variable changed_;
    Frontier& frontier_;
    std::optional<Status> stop_;
    std::exception_ptr failure_;
    Summary summary_;
    std::int64_t plunge_length_ = 0;
    std::int64_t hopeless_since_ = 0;    ///< When a node with no bound at all could not be split.
    std::int64_t unsettled_leaves_ = 0;  ///< Too small to split, and yet far below the best point.
    double ray_tested_at_ = kInfinity;
    bool is_delegated_ = false;  ///< Whether the threads are to leave the rest to a cluster.
};

}  // namespace rltasl
