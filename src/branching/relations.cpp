#include <utility>

#include "branching/rule.hpp"

namespace rltasl {
namespace {

std::vector<Split> split_worst_relation(const BranchingRequest& request, const Point* point) {
    Disjunction worst;
    for (const auto& [handler, members] : request.context.model().relations) {
        std::optional<Disjunction> own = handler->split(members, request.box, point);
        if (own && own->violation > worst.violation) worst = std::move(*own);
    }
    if (worst.violation == 0) return {};
    return {{.disjunction = std::make_shared<const Disjunction>(std::move(worst))}};
}

}  // namespace

std::vector<Split> split_violated_relation(const BranchingRequest& request) {
    if (request.guide() == nullptr) return {};
    return split_worst_relation(request, request.guide());
}

std::vector<Split> split_undecided_relation(const BranchingRequest& request) {
    return split_worst_relation(request, nullptr);
}

}  // namespace rltasl
