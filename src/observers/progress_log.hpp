#pragma once

#include "tree/frontier.hpp"

namespace rltasl {

/// Reports a tree's progress after the root, with each better point, and every few seconds.
class ProgressLog final : public Observer {
  public:
    /// The context must outlive this.
    explicit ProgressLog(const Context& context) : context_(context) {}

    void on_close(const Node& node, Closure /*closure*/) override { has_news_ |= node.depth == 0; }

    void on_settled(const TreeProgress& progress, const Worker* /*worker*/) override {
        constexpr double kSecondsPerReport = 3;  // A log that a person can follow.
        if (std::exchange(has_news_, false) || since_report_.seconds() > kSecondsPerReport)
            on_point(progress, {});
    }

    void on_point(const TreeProgress& progress, std::string_view source) override {
        since_report_ = {};
        context_.report({source, progress.nodes, progress.frontier.open().size(),
                         progress.frontier.lowest_bound(), context_.incumbent.value()});
    }

  private:
    const Context& context_;
    bool has_news_ = false;
    Stopwatch since_report_;
};

}  // namespace rltasl
