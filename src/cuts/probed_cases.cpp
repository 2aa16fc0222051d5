#include "cuts/probed_cases.hpp"

#include <algorithm>

namespace rltasl {
namespace {

constexpr int kMostProbedProducts = 50;  // A row with more is slow to propagate, and says little.

}  // namespace

ProbedCases::ProbedCases(const Model& model)
    : fbbt_(model, kMostProbedProducts),
      box_(model.box()),
      is_probed_(box_.size(), false),
      deductions_(box_.size()),
      bounds_(box_.size()) {}

void ProbedCases::probe(VariableId binary) {
    constexpr Work kBudget = 1e5;  // A tenth of a second.
    if (is_probed_[binary] || work() >= kBudget) return;
    is_probed_[binary] = true;
    for (const int value : {0, 1}) {
        std::vector<Deduction>& found = deductions_[binary][value];
        found = fbbt_.probe(box_, binary, value).value_or(std::vector<Deduction>{});
        std::erase_if(found, [&](const Deduction& own) { return own.variable == binary; });
        for (const auto& [x, range] : found) {
            if (range.lower > box_[x].lower)
                bounds_[x][0].push_back({{binary, value}, range.lower});
            if (range.upper < box_[x].upper)
                bounds_[x][1].push_back({{binary, value}, -range.upper});
        }
    }
}

bool ProbedCases::rules_out(Literal a, Literal b) const {
    const std::vector<Deduction>& known = deductions(a);
    const auto found = std::ranges::lower_bound(known, b.binary, {}, &Deduction::variable);
    return found != known.end() && found->variable == b.binary && !found->range.contains(b.value);
}

}  // namespace rltasl
