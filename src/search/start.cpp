#include "search/start.hpp"

#include <algorithm>
#include <utility>

#include "context/resumption.hpp"

namespace rltasl {

std::optional<Point> starting_point(const ExactModel& model) {
    if (std::ranges::none_of(model.variables,
                             [](const Variable& v) { return v.start.has_value(); })) {
        return std::nullopt;
    }
    Point start;
    for (const Variable& variable : model.variables) start.push_back(variable.start.value_or(0));
    return start;
}

void offer_known_points(const Task& task) {
    if (auto start = starting_point(task.incumbent.original()))
        task.incumbent.offer_original(std::move(*start), "start");
    if (const SearchState* const resumed = task.persistence.resumed)
        offer_stored_point(task, *resumed, "resumed");
}

}  // namespace rltasl
