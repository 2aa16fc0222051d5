#pragma once

#include <condition_variable>
#include <exception>
#include <mutex>

#include "tree/frontier.hpp"
#include "tree/observer.hpp"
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

    /// The frontier needs a hand for each of the plan's threads. Both must outlive this.
    TreeSearch(const Context& context, Frontier& frontier, BounderFactory make_bounder,
               std::vector<Observer*> observers = {});

    /// At a stop, all that is left to search is among the frontier's open nodes.
    [[nodiscard]] Summary run();

    /// Of the tree as it is now. No other thread may change that meanwhile.
    [[nodiscard]] TreeState tree_state() const;

  private:
    void work_safely(int thread);
    void work(int thread);
    void scout(int thread);
    [[nodiscard]] Node* next_node(int thread);
    void settle(int thread, Fate fate, const Worker& worker, Work work);
    void delegate();
    void race_on(Work work);
    void keep_informed();
    [[nodiscard]] bool is_ripe_for_cluster() const;
    void note_root(const Node& root, const Fate& fate);
    [[nodiscard]] std::optional<Status> reason_to_stop();
    [[nodiscard]] bool is_worth_a_plunge(const Node& node) const;
    [[nodiscard]] bool is_worth_backtracking() const;
    [[nodiscard]] Status final_status() const;
    [[nodiscard]] Status failure_status() const;
    void report(std::string_view source);

    const Context& context_;
    BounderFactory make_bounder_;
    std::vector<Observer*> observers_;
    Scouts scouts_;
    std::vector<std::unique_ptr<Worker>> workers_;  ///< By thread. Null until it has a node.

    std::mutex mutex_;  ///< Guards all that follows.
    std::condition_variable changed_;
    Frontier& frontier_;
    std::optional<Status> stop_;
    std::exception_ptr failure_;
    Summary summary_;
    std::int64_t plunge_began_ = 0;      ///< In nodes.
    std::int64_t hopeless_since_ = 0;    ///< When a node with no bound at all could not be split.
    std::int64_t unsettled_leaves_ = 0;  ///< Too small to split, and yet far below the best point.
    double ray_tested_at_ = kInfinity;
    Stopwatch since_report_;
    Stopwatch since_start_;
    bool is_delegated_ = false;  ///< Whether the threads are to leave the rest to a cluster.
    TreeState lore_;             ///< All that is stored beside the nodes.
};

}  // namespace rltasl
