#pragma once

#include <mutex>

#include "tree/frontier.hpp"

namespace rltasl {

/// Reports a tree's progress after the root, with each better point, and every few seconds.
class ProgressLog final : public Observer {
  public:
    /// The context must outlive this.
    explicit ProgressLog(const Context& context) : context_(context) {}

    void on_root_bound(double bound) override;
    void on_close(const Node& node, Closure closure) override;
    void on_settled(const TreeProgress& progress, const Worker* worker) override;
    void on_point(const TreeProgress& progress, std::string_view source) override;

  private:
    [[nodiscard]] bool is_due() const;
    void report(Progress now);
    void report(const TreeProgress& progress, std::string_view source);
    void report_cluster(const Frontier& frontier);

    const Context& context_;
    std::mutex mutex_;  ///< Guards all that follows, since the root's thread calls at any time.
    double root_bound_ = -kInfinity;
    bool has_news_ = false;
    Stopwatch since_report_;
    Stopwatch since_cluster_report_;
    std::string cluster_news_;
};

}  // namespace rltasl
