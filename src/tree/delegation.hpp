#pragma once

#include <map>

#include "context/context.hpp"
#include "schedule/scheduler.hpp"
#include "tree/frontier.hpp"

namespace rltasl {

/// Lends a frontier's nodes to the tasks of a cluster, and takes in what they leave.
class Delegation {
  public:
    /// `shared` has what each task is told beside its nodes, and learns from the replies. All must
    /// outlive this.
    Delegation(const Context& context, Frontier& frontier, TreeState& shared);

    /// Gives each idle worker a share of the open nodes.
    void hand_out();

    /// Waits a moment for a reply, and takes it in. Returns the nodes that its task has searched.
    [[nodiscard]] std::int64_t take_in();

    /// Whether any node is with a task, or waits for one.
    [[nodiscard]] bool goes_on() const;

    /// Why the first task that was given up failed, or empty. Its nodes stay on loan.
    [[nodiscard]] const std::string& failure() const { return failure_; }

  private:
    static constexpr std::int64_t kFewestInALargeShare = 100;

    /// A running task, and what it was told.
    struct Errand {
        Frontier::Loan loan;
        std::vector<StoredGain> gains;
        Ledger ledger;
        Stopwatch watch{};
    };

    [[nodiscard]] bool has_open_node() const {
        return frontier_.lowest_open_bound() < context_.incumbent.cutoff();
    }
    void submit(std::int64_t count, double seconds);
    void adopt(std::int64_t task, const SearchState& reply);
    void fit_share(std::int64_t nodes, double seconds);
    void learn(const Errand& errand, const TreeState& reply);

    const Context& context_;
    Cluster& cluster_;
    Frontier& frontier_;
    TreeState& shared_;
    std::map<std::int64_t, Errand> running_;  ///< By the number of the task.
    Scheduler scheduler_{shared_.ledger,
                         context_.incumbent};  ///< A task sees too little to tell a stall.
    std::int64_t largest_share_ = kFewestInALargeShare;
    std::string failure_;
};

}  // namespace rltasl
