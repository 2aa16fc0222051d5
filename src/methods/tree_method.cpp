#include "methods/tree_method.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "bounding/first_order/products.hpp"
#include "context/resumption.hpp"
#include "methods/hints.hpp"
#include "observers/checkpointer.hpp"
#include "observers/progress_log.hpp"
#include "observers/proof_writer.hpp"
#include "observers/root_case.hpp"
#include "structure/convexity.hpp"
#include "study/study.hpp"
#include "support/user_error.hpp"
#include "tree/tree_search.hpp"

namespace rltasl {
namespace {

/// The monomials that the relaxation needs beyond the model's own.
std::vector<Monomial> extra_monomials(const Model& model, const Plan& plan) {
    constexpr double kMostFactors = 5e6;  // Their rows would take gigabytes.
    if (plan.is_first_order) return first_order_products(model);
    if (!plan.study.has_all_bound_factors) return {};
    double factor_count = 1;  // Multisets of `degree` out of two factors for each variable.
    const auto count =
        static_cast<double>(std::ranges::count(model.nonlinear_variables().items(), true));
    for (int k = 1; k <= model.degree(); ++k) factor_count *= (2 * count + k - 1) / k;
    if (factor_count > kMostFactors) {
        throw UserError(
            UserError::Kind::kBadOption,
            "boundfactors=full needs more than 5 million constraints for this model; use jsets");
    }
    return all_products(model, model.degree());
}

void announce(const Context& context) {
    const Model& model = context.model();
    context.note(fmt::format("After presolve: variables {}, constraints {}, distinct products {}",
                             model.variables.size(), model.constraints.size(),
                             context.lifted.lifting.size() - model.variables.size() - 1));
    context.note(context.plan.is_first_order
                     ? "Bounds come from semidefinite relaxations (bounder=firstorder)"
                     : "Bounds come from linear relaxations (bounder=simplex)");
    if (context.plan.lacks_first_order) {
        context.note(
            "The first-order bounder needs finite bounds, products, no functions, at most 1000 "
            "nonlinear "
            "variables and 3000 constraints, and integers=tree");
    }
    if (context.plan.is_neighbourhood) return;
    std::vector<VariableId> unbounded = context.lifted.analysis.of<nonconvex_variables>();
    std::erase_if(unbounded, [&](VariableId j) { return model.variables[j].bounds.is_finite(); });
    if (!unbounded.empty()) {
        context.note(fmt::format("A proof may need bounds on {}, unless the search finds some",
                                 list_names(model, unbounded)));
    }
}

Node root_of(const Task& task) {
    const Presolved& presolved = task.presolved;
    Node root{.bound = std::max(presolved.model.objective.range(presolved.model.box()).lower,
                                presolved.exact.objective_range.lower)};
    if (presolved.proof) {
        root.proof = root_case(presolved, task.incumbent.gap().step(), task.plan.is_first_order);
        root.proof->hold_range(root.bound);
    }
    return root;
}

void plant(Frontier& frontier, const Context& context) {
    if (const SearchState* const state = context.persistence.resumed)
        frontier.raise_global_bound(state->bound);
    if (context.resumed == nullptr) {
        frontier.admit(root_of(context));
        return;
    }
    const TreeState& tree = *context.resumed;
    context.note(fmt::format("Going on from {} open nodes", tree.open.size()));
    frontier.restore_closed(tree.closed_bound);
    for (Node& node : restored(tree, context.model().box())) frontier.admit(std::move(node));
}

}  // namespace

SearchOutcome search_tree(const Task& task) {
    const LiftedModel lifted(task.model(), extra_monomials(task.model(), task.plan),
                             task.limits.deadline);
    const std::optional<TreeState> resumed = resumed_tree(task);
    const Context context{task, lifted, resumed ? &*resumed : nullptr};
    // Past the deadline the lifting may be incomplete, and then the search takes no node.
    if (!task.limits.deadline.reached()) announce(context);

    Observers observers;
    Study study(context);
    ProgressLog log(context);
    ProofWriter proof_writer;
    std::optional<Checkpointer> checkpointer;
    const bool has_study = Study::is_part_of(task.plan);
    if (has_study) observers.all.push_back(&study);
    observers.all.push_back(&log);
    if (task.presolved.proof) observers.all.push_back(&proof_writer);
    if (!task.persistence.is_idle()) observers.all.push_back(&checkpointer.emplace(context));

    Frontier frontier(task.plan.threads, task.limits.memory / 2, observers,
                      static_cast<bool>(task.persistence.save));
    plant(frontier, context);
    const TreeSearch::Summary summary =
        TreeSearch(
            context, frontier,
            has_study ? std::bind_front(&Study::make_bounder, &study) : plain_bounders(context),
            checkpointer ? &checkpointer->state() : nullptr)
            .run();

    Result result;
    result.status = summary.status;
    result.bound = summary.bound;
    result.root_bound = summary.root_bound;
    result.nodes = summary.nodes;
    result.statistics = summary.statistics.tallies();
    result.hints = hints_for(result.status, task.model(), summary.unbounded_variables,
                             task.incumbent.exists());
    if (result.status == Status::kTaskFailure)
        result.hints = {"A task kept failing: " + summary.task_failure};
    SearchOutcome outcome{std::move(result), summary.work};
    observers.notify(&Observer::conclude, frontier, outcome);
    return outcome;
}

std::optional<SearchOutcome> search_whole_tree(const Task& task) { return search_tree(task); }

}  // namespace rltasl
