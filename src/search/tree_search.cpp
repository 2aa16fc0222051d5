#include "search/tree_search.hpp"

#include <algorithm>
#include <thread>
#include <utility>

#include "heuristics/rays.hpp"

namespace rltasl {

TreeSearch::TreeSearch(const Context& context, Reporter report)
    : context_(context),
      report_(std::move(report)),
      open_(context.limits.memory / 2),
      busy_bounds_(context.options.threads, kInfinity) {
    context.incumbent.on_improvement = [this](std::string_view source) {
        const std::scoped_lock lock(mutex_);
        this->report(source);
    };
}

Status TreeSearch::run() {
    const Box box = context_.model().box();
    open_.push({.box = box,
                .bound = std::max(context_.model().objective.range(box).lower,
                                  context_.incumbent.presolved().exact.objective_range.lower)});
    {
        std::vector<std::jthread> helpers;
        try {
            for (int thread = 1; thread < context_.options.threads; ++thread) {
                helpers.emplace_back([this, thread] { work_safely(thread); });
            }
        } catch (const std::system_error&) {
            // The search needs only this thread.
        }
        work_safely(0);
    }
    context_.incumbent.on_improvement = {};
    if (failure_) std::rethrow_exception(failure_);
    if (stop_ == Status::kUnbounded) return *stop_;
    const Incumbent& incumbent = context_.incumbent;
    if (lowest_bound() >= incumbent.cutoff()) {
        return incumbent.exists() ? Status::kOptimal : Status::kInfeasible;
    }
    if (!stop_ && incumbent.exists() &&
        incumbent.gap().is_acceptable(incumbent.value(), lowest_bound())) {
        return Status::kOptimal;
    }
    return stop_.value_or(summary_.unbounded_variables.empty() ? Status::kNumericalFailure
                                                               : Status::kMissingBounds);
}

void TreeSearch::work(int thread) {
    std::optional<Worker> worker;  // Made when it is first needed, as small models end at the root.
    std::optional<Node> node;
    while ((node = next_node(thread, std::move(node)))) {
        if (!worker) worker.emplace(context_, thread);
        const Work before = worker->work();
        Expansion expansion = worker->process(std::move(*node));
        node = settle(thread, std::move(expansion), worker->work() - before);
    }
    if (!worker) return;
    const std::scoped_lock lock(mutex_);
    const WorkerStatistics& own = worker->statistics();
    summary_.statistics.relaxations += own.relaxations;
    summary_.statistics.relaxation_seconds += own.relaxation_seconds;
    summary_.statistics.fixed_tree.loose_seconds += own.fixed_tree.loose_seconds;
    summary_.statistics.fixed_tree.tight_seconds += own.fixed_tree.tight_seconds;
}

/// A node that fails stays in `busy_bounds_`, so the reported bound remains valid.
void TreeSearch::work_safely(int thread) {
    try {
        work(thread);
    } catch (const std::bad_alloc&) {
        const std::scoped_lock lock(mutex_);
        stop_ = Status::kMemoryLimit;
    } catch (...) {
        const std::scoped_lock lock(mutex_);
        failure_ = std::current_exception();
        stop_ = Status::kNumericalFailure;
    }
    changed_.notify_all();
}

std::optional<Node> TreeSearch::next_node(int thread, std::optional<Node> preferred) {
    std::unique_lock lock(mutex_);
    const auto has_open_node = [&] { return open_.lowest_bound() < context_.incumbent.cutoff(); };
    if (!preferred) {
        changed_.wait(lock, [&] {
            return stop_ || has_open_node() || std::ranges::min(busy_bounds_) == kInfinity;
        });
        if (!has_open_node()) {
            if (!stop_ && reason_to_stop() == Status::kUnbounded) stop_ = Status::kUnbounded;
            return std::nullopt;
        }
    }
    if (!stop_) stop_ = reason_to_stop();
    if (stop_) return std::nullopt;
    if (!preferred) preferred = open_.pop_lowest_bound();
    busy_bounds_[thread] = preferred->bound;
    ++summary_.nodes;
    return preferred;
}

/// Files the children of a node, and returns one of them if the thread should go on with it.
std::optional<Node> TreeSearch::settle(int thread, Expansion expansion, Work work) {
    const std::scoped_lock lock(mutex_);
    const bool was_root = summary_.nodes == 1;
    summary_.work += work;
    if (was_root) {
        summary_.root_bound = std::min(expansion.bound, context_.incumbent.value());
        const Box box =
            expansion.children.empty() ? context_.model().box() : expansion.children.front().box;
        for (const VariableId j : context_.lifted.nonlinear_variables) {
            const bool is_finite =
                box[j].is_finite() &&
                (expansion.children.empty() || expansion.children.back().box[j].is_finite());
            if (!is_finite) summary_.unbounded_variables.push_back(j);
        }
    }
    if (expansion.children.empty()) {
        closed_bound_ = std::min(closed_bound_, expansion.bound);
        if (expansion.bound == -kInfinity && hopeless_since_ == 0) hopeless_since_ = summary_.nodes;
    }
    std::optional<Node> next;
    for (Node& child : expansion.children) {
        if (child.bound >= context_.incumbent.cutoff()) {
            closed_bound_ = std::min(closed_bound_, child.bound);
        } else if (!next && is_worth_a_plunge(child)) {
            next = std::move(child);
        } else {
            open_.push(std::move(child));
        }
    }
    busy_bounds_[thread] = next ? next->bound : kInfinity;
    constexpr double kSecondsPerReport = 3;
    if (was_root || since_report_.seconds() > kSecondsPerReport) report({});
    changed_.notify_all();
    return next;
}

std::optional<Status> TreeSearch::reason_to_stop() {
    const Incumbent& incumbent = context_.incumbent;
    if (lowest_bound() == -kInfinity && incumbent.value() < ray_tested_at_) {
        ray_tested_at_ = incumbent.value();
        const std::optional<Point> point = incumbent.reduced_point();
        if (point && starts_a_ray(incumbent.original(), incumbent.presolved(), *point))
            return Status::kUnbounded;
    }
    // No bound can be proved any more, so the search goes on only for a while, to find points.
    if (hopeless_since_ > 0 && summary_.nodes > 2 * hopeless_since_ + 1000) {
        return summary_.unbounded_variables.empty() ? Status::kNumericalFailure
                                                    : Status::kMissingBounds;
    }
    return context_.limits.reached(summary_.nodes, summary_.work);
}

/// Going deep finds points early and keeps the queue short, but must not stray far from the bound.
bool TreeSearch::is_worth_a_plunge(const Node& node) const {
    if (context_.options.node_selection == NodeSelection::kBestBound) return false;
    const double lowest = lowest_bound();
    const double cutoff = context_.incumbent.cutoff();
    if (std::isinf(lowest)) return false;
    if (cutoff == kInfinity) return context_.model().has_integers() && node.depth % 200 != 0;
    return node.bound <= lowest + 0.25 * (cutoff - lowest) && node.depth % 50 != 0;
}

double TreeSearch::lowest_bound() const {
    return std::min({open_.lowest_bound(), std::ranges::min(busy_bounds_), closed_bound_});
}

void TreeSearch::report(std::string_view source) {
    since_report_ = {};
    if (report_) {
        report_(source, {.nodes = summary_.nodes, .open = open_.size(), .bound = lowest_bound()});
    }
}

TreeSearch::Summary TreeSearch::summary() const {
    const std::scoped_lock lock(mutex_);
    Summary summary = summary_;
    summary.open = open_.size();
    summary.bound = context_.incumbent.rounded_up(lowest_bound());
    return summary;
}

}  // namespace rltasl
