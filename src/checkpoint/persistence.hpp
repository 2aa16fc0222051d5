#pragma once

#include <functional>
#include <limits>
#include <span>
#include <string>

#include "checkpoint/search_state.hpp"

namespace rltasl {

/// Other processes, which search shares of a tree. Only one thread uses it.
class Cluster {
  public:
    struct Reply {
        std::int64_t task = 0;
        std::optional<SearchState> state{};  ///< What is left of its share.
        std::string failure{};               ///< If there is no state, why the cluster gave up.
    };

    virtual ~Cluster() = default;

    /// How many tasks it can run at once. That changes as workers come and go.
    [[nodiscard]] virtual int slots() = 0;
    [[nodiscard]] virtual double task_seconds() const = 0;

    /// `sources` are the tasks whose replies left its nodes. Returns its number, from 1.
    [[nodiscard]] virtual std::int64_t submit(const SearchState& task,
                                              std::span<const std::int64_t> sources) = 0;

    /// Each task has one reply. Returns nothing if none comes in that time.
    [[nodiscard]] virtual std::optional<Reply> wait(double seconds) = 0;
};

/// Where a search comes from, and where its state goes. What it points to outlives the search.
struct Persistence {
    const SearchState* resumed = nullptr;

    /// The variables of the search's model that mean the same in every release come first.
    int own_variables = std::numeric_limits<int>::max();

    /// Empty if nobody wants the state. Otherwise it gets that at the end, and whenever it is due.
    std::function<void(SearchState)> save{};
    std::function<bool()> is_due = [] { return false; };

    Cluster* cluster = nullptr;

    /// Turns a task of this search into one of the whole model's.
    std::function<SearchState(SearchState)> as_whole = [](SearchState task) { return task; };

    [[nodiscard]] bool is_idle() const { return resumed == nullptr && !save && cluster == nullptr; }
    [[nodiscard]] bool is_task() const { return resumed != nullptr && resumed->task_seconds > 0; }
};

}  // namespace rltasl
