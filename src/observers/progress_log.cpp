#include "observers/progress_log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace rltasl {
namespace {

constexpr double kSecondsPerReport = 3;  // A log that a person can follow.

}  // namespace

void ProgressLog::on_root_bound(double bound) {
    const std::scoped_lock lock(mutex_);
    root_bound_ = std::max(root_bound_, bound);
    if (is_due()) report({.found_by = {}, .nodes = 1});
}

void ProgressLog::on_close(const Node& node, Closure /*closure*/) {
    if (node.depth > 0) return;
    const std::scoped_lock lock(mutex_);
    has_news_ = true;
}

void ProgressLog::on_settled(const TreeProgress& progress, const Worker* /*worker*/) {
    const std::scoped_lock lock(mutex_);
    if (std::exchange(has_news_, false) || is_due()) report(progress, {});
    if (context_.persistence.cluster != nullptr) report_cluster(progress.frontier);
}

void ProgressLog::on_point(const TreeProgress& progress, std::string_view source) {
    const std::scoped_lock lock(mutex_);
    report(progress, source);
}

bool ProgressLog::is_due() const { return since_report_.seconds() > kSecondsPerReport; }

void ProgressLog::report(const TreeProgress& progress, std::string_view source) {
    report({source, progress.nodes, progress.frontier.open().size(),
            progress.frontier.lowest_bound()});
}

void ProgressLog::report(Progress now) {
    since_report_ = {};
    now.bound = std::max(now.bound.value_or(-kInfinity), root_bound_);
    now.best = context_.incumbent.value();
    context_.report(now);
}

void ProgressLog::report_cluster(const Frontier& frontier) {
    if (since_cluster_report_.seconds() < kSecondsPerReport) return;
    since_cluster_report_ = {};
    const auto slots = static_cast<std::size_t>(context_.persistence.cluster->slots());
    std::string news = slots == 0 ? "Warning: the cluster has no worker yet"
                                  : fmt::format("Busy workers: {} of {}",
                                                std::min(frontier.loan_count(), slots), slots);
    if (news != cluster_news_) context_.note(cluster_news_ = std::move(news));
}

}  // namespace rltasl
