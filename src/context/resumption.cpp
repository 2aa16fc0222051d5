#include "context/resumption.hpp"

#include <map>

#include "domain/domain.hpp"

namespace rltasl {
namespace {

/// Carries ranges from the variables of a stored tree to those of a model.
class Transfer {
  public:
    Transfer(const TreeState& from, const Task& task)
        : model_(task.model()), targets_(from.axes.size()) {
        const auto axes = axes_of(task);
        std::map<VariableId, VariableId> by_origin;
        for (const VariableId j : axes.ids()) {
            if (axes[j].variable) by_origin[*axes[j].variable] = j;
        }
        for (const VariableId j : from.axes.ids()) {
            const auto& [variable, offset] = from.axes[j];
            const auto found = variable ? by_origin.find(*variable) : by_origin.end();
            if (found == by_origin.end()) continue;
            targets_[j] = {found->second, Number(offset) - axes[found->second].offset};
        }
    }

    [[nodiscard]] std::optional<VariableId> target(VariableId j) const {
        return targets_[j] ? std::optional(targets_[j]->variable) : std::nullopt;
    }

    /// The variable must have a target. The result is empty if the model allows no such value.
    [[nodiscard]] Deduction moved(VariableId j, Interval range) const {
        const auto& [k, shift] = *targets_[j];
        Interval bounds = model_.variables[k].bounds;
        const Interval wanted{(range.lower + shift).enclosure().lower,
                              (range.upper + shift).enclosure().upper};
        const bool is_empty = narrow(model_.variables[k], bounds, wanted) == Tightening::kEmpty;
        return {k, is_empty ? Interval{kInfinity, -kInfinity} : bounds};
    }

  private:
    struct Target {
        VariableId variable;
        Number shift;
    };

    const Model& model_;
    IndexedVector<VariableId, std::optional<Target>> targets_;
};

TreeState transferred(const TreeState& from, const Task& task) {
    const Transfer transfer(from, task);
    TreeState tree{
        .axes = axes_of(task), .box = task.model().box(), .closed_bound = from.closed_bound};
    for (const StoredNode& node : from.open) {
        Box box = from.box;
        for (const auto& [j, range] : node.differences) box[j] = range;
        StoredNode moved{node.bound, node.depth};
        bool is_empty = false;
        for (const VariableId j : box.ids()) {
            if (!transfer.target(j)) continue;
            const Deduction own = transfer.moved(j, box[j]);
            is_empty |= own.range.is_empty();
            if (own.range != tree.box[own.variable]) moved.differences.push_back(own);
        }
        if (!is_empty) tree.open.push_back(std::move(moved));
    }
    for (StoredGain gain : from.gains) {
        const std::optional<VariableId> j = transfer.target(gain.variable);
        if (!j) continue;
        gain.variable = *j;
        tree.gains.push_back(gain);
    }
    return tree;
}

}  // namespace

SearchState state_of(const Task& task, std::int64_t nodes, double bound) {
    const Incumbent& incumbent = task.incumbent;
    // Other threads may find a better point meanwhile, which must not be missing for these values.
    SearchState state{.form = task.form,
                      .nodes = nodes,
                      .bound = std::min(incumbent.rounded_up(bound), incumbent.value()),
                      .cutoff = incumbent.rounded_up(incumbent.cutoff())};
    state.point = incumbent.original_point().value_or(Point());
    state.reduced_point = incumbent.reduced_point().value_or(Point());
    return state;
}

IndexedVector<VariableId, StoredAxis> axes_of(const Task& task) {
    const Postsolve& postsolve = task.presolved.postsolve;
    const int own =
        std::min(task.persistence.own_variables, task.incumbent.original().variables.size());
    const Point offsets = postsolve.offsets();
    IndexedVector<VariableId, StoredAxis> axes(offsets.size());
    for (const VariableId j : axes.ids()) {
        const VariableId origin = postsolve.kept()[j];
        if (index(origin) < own && std::isfinite(offsets[j])) axes[j] = {origin, offsets[j]};
    }
    return axes;
}

void offer_stored_point(const Task& task, const SearchState& state, std::string_view source) {
    if (state.form == task.form && state.reduced_point.size() == task.model().variables.size()) {
        task.incumbent.offer(state.reduced_point, source);
    }
    if (state.point.empty()) return;
    Point point = state.point;
    point.items().resize(task.incumbent.original().variables.size());
    task.incumbent.offer_original(std::move(point), source);
}

std::optional<TreeState> resumed_tree(const Task& task) {
    const SearchState* const state = task.persistence.resumed;
    if (state == nullptr || !state->tree) return std::nullopt;
    const double cutoff = task.incumbent.rounded_up(task.incumbent.cutoff());
    if (cutoff > state->cutoff && cutoff > state->tree->closed_bound) {
        task.note("The checkpoint closed nodes at a wider gap, so the tree starts again");
        return std::nullopt;
    }
    const bool is_alike =
        state->form == task.form && state->tree->box.size() == task.model().variables.size();
    return is_alike ? *state->tree : transferred(*state->tree, task);
}

Box hull_of(const TreeState& tree) {
    Box box(tree.box.size(), {kInfinity, -kInfinity});
    IndexedVector<VariableId, std::size_t> mentions(box.size(), 0);
    for (const StoredNode& node : tree.open) {
        for (const auto& [j, range] : node.differences) {
            box[j] = hull(box[j], range);
            ++mentions[j];
        }
    }
    for (const VariableId j : box.ids()) {
        if (mentions[j] == 0 || mentions[j] < tree.open.size()) box[j] = hull(box[j], tree.box[j]);
    }
    return box;
}

}  // namespace rltasl
