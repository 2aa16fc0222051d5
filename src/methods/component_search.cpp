#include "methods/component_search.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "context/resumption.hpp"

namespace rltasl {
namespace {

/// A fifth of a second, in which most small parts are settled.
constexpr Work kShortSearch = 2e5;

/// Each round starts afresh, so with this growth the lost rounds cost a seventh of the last.
constexpr double kGrowthOfRounds = 8;

bool is_within_gap(const Result& result, const Gaps& gaps) {
    return result.objective && result.bound &&
           *result.objective - *result.bound <=
               std::max(gaps.absolute, gaps.relative * std::abs(*result.objective));
}

/// After such a result for one part, the others no longer matter.
bool ends_all(const Result& result) {
    return result.status == Status::kInfeasible || result.status == Status::kUnbounded ||
           result.status == Status::kInfeasibleOrUnbounded || result.status == Status::kMemoryLimit;
}

}  // namespace

ComponentSearch::ComponentSearch(std::vector<Component> components, const Task& task)
    : task_(task), incumbent_(task.incumbent) {
    for (Component& component : components) {
        const double least =
            round_down(component.model.objective.body.range(component.model.box()).lower -
                       component.model.objective.error);
        Result unsearched;
        unsearched.status = Status::kWorkLimit;
        unsearched.bound = least;
        parts_.push_back({std::move(component), std::move(unsearched)});
    }
    // The largest comes last, so that it need not start afresh if the others are quickly settled.
    std::ranges::stable_sort(parts_, {},
                             [](const Part& part) { return part.component.variables.size(); });
    const SearchState* const resumed = task.persistence.resumed;
    if (resumed == nullptr || resumed->form != task.form || resumed->parts.size() != parts_.size())
        return;
    for (std::size_t k = 0; k < parts_.size(); ++k) {
        parts_[k].state = resumed->parts[k];
        parts_[k].best.bound = std::max(*parts_[k].best.bound, parts_[k].state.bound);
    }
}

std::optional<SearchOutcome> ComponentSearch::run() {
    const SearchState* const resumed = task_.persistence.resumed;
    if (resumed != nullptr && resumed->focus) return run_task(*resumed);
    const auto count = static_cast<double>(parts_.size());
    constexpr double kFirstShare = 0.99;  // Leaves room for the rounding of the sum.
    constexpr double kLaterShare = 0.9;   // Leaves room for the incumbent to improve.
    Gaps gaps{task_.plan.gaps.relative * kFirstShare,
              kFirstShare * incumbent_.gap().absolute() / count, false};
    close_parts(gaps);
    // Where the parts' values cancel, their gaps add up to more than the whole allows.
    while (is_open() && incumbent_.exists()) {
        const double allowed = kLaterShare * (incumbent_.value() - incumbent_.cutoff()) / count;
        if (gaps.relative == 0 && allowed >= gaps.absolute) break;
        gaps = {0, allowed, false};
        close_parts(gaps);
    }

    const std::optional<Status> status = final_status();
    if (!status) return std::nullopt;
    Result& result = outcome_.result;
    result.status = *status;
    result.statistics = statistics_.tallies();
    if (task_.persistence.save) outcome_.state = whole_state(0);
    if (status == Status::kInfeasible) return outcome_;
    const auto unfinished =
        std::ranges::find_if(parts_, [](const Part& part) { return !part.best.hints.empty(); });
    if (is_open() && unfinished != parts_.end()) result.hints = unfinished->best.hints;
    result.bound = incumbent_.rounded_up(bound());
    result.root_bound = total(&Result::root_bound, -kInfinity);
    return outcome_;
}

std::optional<Status> ComponentSearch::final_status() const {
    if (has_part(Status::kInfeasible)) {
        return incumbent_.exists() ? std::nullopt : std::optional(Status::kInfeasible);
    }
    if (!is_open()) return Status::kOptimal;
    if (const std::optional<Status> limit = limit_reached()) return limit;
    for (const Status status : {Status::kMemoryLimit, Status::kMissingBounds, Status::kTaskFailure,
                                Status::kIllConditioned}) {
        if (has_part(status)) return status;
    }
    const bool is_exhausted = std::ranges::all_of(parts_, [](const Part& part) {
        return part.best.status == Status::kOptimal ||
               part.best.status == Status::kNumericalFailure;
    });
    if (!is_exhausted || !incumbent_.exists()) return std::nullopt;
    if (incumbent_.gap().is_acceptable(incumbent_.value(), bound())) return Status::kOptimal;
    const bool is_noise = incumbent_.gap().is_within_noise(incumbent_.value(), bound());
    return is_noise ? std::optional(Status::kNumericalFailure) : std::nullopt;
}

/// Each round has several times the work, and starts afresh unless states are kept. So
/// the whole has a point early, and no part starves the others.
void ComponentSearch::close_parts(const Gaps& gaps) {
    std::vector<Part*> open;
    for (Part& part : parts_) {
        if (!is_within_gap(part.best, gaps)) open.push_back(&part);
    }
    bool goes_on = std::ranges::none_of(parts_, [](const Part& p) { return ends_all(p.best); });
    for (Work work = kShortSearch; goes_on && !open.empty() && is_open(); work *= kGrowthOfRounds) {
        const auto is_settled = [&](const Part* part) {
            return part->best.status != Status::kWorkLimit || is_within_gap(part->best, gaps);
        };
        for (Part* part : open) {
            goes_on = goes_on && !limit_reached();
            if (!goes_on) break;
            const bool is_alone =
                part == open.back() && std::all_of(open.begin(), open.end() - 1, is_settled);
            search(*part, gaps, is_alone ? kInfinity : work);
            goes_on = !ends_all(part->best);
        }
        offer_point({.found_by = "parts", .nodes = outcome_.result.nodes, .bound = bound()});
        std::erase_if(open, is_settled);
    }
}

void ComponentSearch::search(Part& part, const Gaps& gaps, Work work) {
    SubSearch settings{.limits = task_.limits, .gaps = gaps};
    settings.limits.nodes -= outcome_.result.nodes;
    settings.limits.work = std::min(work, settings.limits.work - outcome_.work);
    if (work > kShortSearch) {
        settings.on_progress = [&](const Progress& now) { task_.report(as_whole(part, now)); };
        settings.on_point = [&](const FeasiblePoint& found, const Progress& now) {
            if (adopt(part, found)) offer_point(as_whole(part, now));
        };
    }
    const SearchState before = part.state;
    if (!task_.persistence.is_idle()) settings.persistence = persistence_for(part, gaps);
    if (before.form != 0) settings.persistence.resumed = &before;
    if (work <= kShortSearch) settings.persistence.cluster = nullptr;

    SearchOutcome searched = task_.solve_part(part.component.model, settings);
    Result& found = searched.result;
    outcome_.work += searched.work;
    outcome_.result.nodes += found.nodes;
    statistics_.add(found.statistics);
    Result& best = part.best;
    best.status = found.status;
    best.hints = std::move(found.hints);
    best.bound = std::max(best.bound, found.bound);
    if (!best.root_bound) best.root_bound = found.root_bound;
    if (found.point) adopt(part, {std::move(*found.point), *found.objective});
    if (!best.point) return;
    auto& variables = part.component.model.variables;
    for (const VariableId j : variables.ids()) variables[j].start = (*best.point)[j];
}

bool ComponentSearch::adopt(Part& part, FeasiblePoint found) {
    if (found.objective >= part.best.objective.value_or(kInfinity)) return false;
    part.best.objective = found.objective;
    part.best.point = std::move(found.point);
    return true;
}

SearchOutcome ComponentSearch::run_task(const SearchState& task) {
    Part& part = parts_.at(task.focus->part);
    SubSearch settings{.limits = task_.limits, .gaps = task.focus->gaps};
    settings.persistence = {.resumed = &task.parts.front(),
                            .save = [&](SearchState state) { part.state = std::move(state); }};
    SearchOutcome outcome;
    outcome.result.nodes = task_.solve_part(part.component.model, settings).result.nodes;
    outcome.result.status = Status::kNodeLimit;
    outcome.result.bound = -kInfinity;
    outcome.state = {.parts = {std::move(part.state)}, .focus = task.focus};
    return outcome;
}

Persistence ComponentSearch::persistence_for(Part& part, const Gaps& gaps) {
    const Persistence& whole = task_.persistence;
    const auto save = [this, &part, &whole](SearchState state) {
        part.state = std::move(state);
        if (whole.is_due()) whole.save(whole_state(part.state.nodes));
    };
    const SearchState::Focus focus{static_cast<int>(&part - parts_.data()), gaps};
    const auto embedded = [this, focus, &whole](SearchState task) {
        return whole.as_whole({.form = task_.form, .parts = {std::move(task)}, .focus = focus});
    };
    return {.save = save, .is_due = whole.is_due, .cluster = whole.cluster, .as_whole = embedded};
}

SearchState ComponentSearch::whole_state(std::int64_t more_nodes) const {
    SearchState state = state_of(task_, outcome_.result.nodes + more_nodes, bound());
    for (const Part& part : parts_) state.parts.push_back(part.state);
    return state;
}

/// A part's values count only once they are in a point of the whole, which the incumbent believes.
Progress ComponentSearch::as_whole(const Part& part, Progress now) const {
    now.nodes += outcome_.result.nodes;
    now.bound = total(&Result::bound, -kInfinity, &part) +
                std::max(now.bound, part.best.bound).value_or(-kInfinity);
    return now;
}

void ComponentSearch::offer_point(const Progress& now) {
    int size = 0;
    for (const Part& part : parts_) size += part.component.variables.size();
    Point whole(size);
    for (const auto& [component, best, state] : parts_) {
        // A part that a limit has left without a point may still admit zero.
        for (const VariableId j : component.variables.ids()) {
            whole[component.variables[j]] =
                best.point ? (*best.point)[j] : component.model.variables[j].bounds.clamp(0);
        }
    }
    if (incumbent_.offer(std::move(whole), now.found_by)) task_.report(now);
}

/// Rounded down, as a bound must be.
double ComponentSearch::total(std::optional<double> Result::*value, double if_missing,
                              const Part* except) const {
    double sum = 0;
    for (const Part& part : parts_) {
        if (&part == except) continue;
        if (!(part.best.*value)) return if_missing;
        sum = round_down(sum + (part.best.*value).value_or(0));
    }
    return sum;
}

bool ComponentSearch::has_part(Status status) const {
    return std::ranges::any_of(parts_,
                               [&](const Part& part) { return part.best.status == status; });
}

std::optional<SearchOutcome> search_components(const Task& task) {
    if (task.persistence.resumed == nullptr && task.limits.deadline.reached()) return std::nullopt;
    std::vector<Component> components = independent_components(task.presolved.exact);
    if (components.empty()) return std::nullopt;
    task.note(fmt::format("The model falls into {} independent parts", components.size()));
    return ComponentSearch(std::move(components), task).run();
}

}  // namespace rltasl
