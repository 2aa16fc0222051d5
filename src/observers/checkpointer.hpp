#pragma once

#include <mutex>

#include "tree/frontier.hpp"

namespace rltasl {

/// Saves a tree whenever that is due, and gives the nodes of a resumed one their warm starts.
class Checkpointer final : public Observer {
  public:
    /// The context must outlive this.
    explicit Checkpointer(const Context& context);

    /// All that is stored beside the nodes.
    [[nodiscard]] TreeState& state() { return state_; }

    void on_take(Node& node, Worker& worker) override;
    void on_close(const Node& node, Closure closure) override;
    void on_settled(const TreeProgress& progress, const Worker* worker) override;
    void on_retirement(const Worker& worker) override;
    [[nodiscard]] std::optional<Status> reason_to_stop(const TreeProgress& progress) override;
    void conclude(Frontier& frontier, SearchOutcome& outcome) override;

  private:
    [[nodiscard]] TreeState whole_state(const Frontier& frontier) const;

    const Context& context_;
    TreeState state_;
    Stopwatch since_start_;
    Tally saving_{"checkpoint", "saving"};

    std::mutex hull_mutex_;  ///< Guards all that follows.
    Node hull_;              ///< Of the restored nodes.
    bool is_hull_bounded_ = false;
};

}  // namespace rltasl
