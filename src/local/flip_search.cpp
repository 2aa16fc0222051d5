#include "local/flip_search.hpp"

#include <algorithm>

namespace rltasl {

FlipSearch::FlipSearch(const Model& model) : model_(model) {
    IndexedVector<VariableId, int> number(model.variables.size(), -1);
    // Without constraints, most variables of a nonconvex model end at a bound.
    const bool takes_continuous = model.constraints.empty() && model.has_integers();
    for (const VariableId j : model.variables.ids()) {
        const Variable& x = model.variables[j];
        if (x.bounds != Interval{0, 1} || !(x.is_integer || takes_continuous)) continue;
        number[j] = static_cast<int>(binaries_.size());
        binaries_.push_back(j);
    }
    if (!applies()) return;
    slopes_of_.resize(binaries_.size());
    products_of_.resize(binaries_.size());
    for (int function = 0; function <= std::ssize(model.constraints); ++function) {
        const Polynomial& body =
            function == 0 ? model.objective : model.constraints[function - 1].body;
        for (const Term& term : body.terms()) {
            const int first = static_cast<int>(members_.size());
            term.monomial.for_each_power([&](VariableId j, int) {
                if (number[j] < 0) return;
                std::vector<int>& own = slopes_of_[number[j]];
                if (own.empty() || slopes_[own.back()].function != function) {
                    own.push_back(static_cast<int>(slopes_.size()));
                    slopes_.push_back({function});
                }
                members_.push_back({number[j], own.back()});
                products_of_[number[j]].push_back(static_cast<int>(products_.size()));
            });
            products_.push_back({&term, first, static_cast<int>(members_.size())});
        }
    }
}

bool FlipSearch::applies() const {
    return !binaries_.empty() &&
           (model_.constraints.empty() || std::ssize(binaries_) == model_.variables.size());
}

void FlipSearch::start_at(const Point& point) {
    Point others = point;
    is_on_.clear();
    for (const VariableId j : binaries_) {
        is_on_.push_back(point[j] == 1 ? 1 : 0);
        others[j] = 1;
    }
    for (Slope& slope : slopes_) slope.value = 0;
    for (Product& product : products_) {
        product.coefficient = product.term->coefficient * product.term->monomial.value(others);
        product.zeros = 0;
        for (int k = product.first; k < product.last; ++k) {
            product.zeros += 1 - is_on_[members_[k].binary];
        }
        add_to_slopes(product, 1);
    }
    values_.assign(1, model_.objective.value(point));
    for (const Constraint& row : model_.constraints) values_.push_back(row.body.value(point));

    // To begin with, a typical flip costs as much in a violated constraint as in the objective.
    std::vector<double> sizes(values_.size(), 1e-9);
    std::vector<double> counts(values_.size(), 1e-9);
    for (const Slope& slope : slopes_) {
        sizes[slope.function] += std::abs(slope.value);
        counts[slope.function] += slope.value != 0 ? 1 : 0;
    }
    weights_.clear();
    for (std::size_t i = 0; i < values_.size(); ++i) {
        weights_.push_back(sizes[0] / counts[0] * counts[i] / sizes[i]);
    }
    work_ += 0.01 * static_cast<double>(members_.size());
}

/// A product adds to a binary's slope when all its other binaries are on.
void FlipSearch::add_to_slopes(const Product& product, double sign) {
    if (product.zeros > 1) return;
    for (int k = product.first; k < product.last; ++k) {
        if (product.zeros + is_on_[members_[k].binary] == 1) {
            slopes_[members_[k].slope].value += sign * product.coefficient;
        }
    }
}

void FlipSearch::flip(int binary) {
    const int direction = is_on_[binary] == 1 ? -1 : 1;
    for (const int k : slopes_of_[binary]) {
        values_[slopes_[k].function] += direction * slopes_[k].value;
    }
    for (const int k : products_of_[binary]) add_to_slopes(products_[k], -1);
    is_on_[binary] ^= 1;
    for (const int k : products_of_[binary]) {
        products_[k].zeros -= direction;
        add_to_slopes(products_[k], 1);
    }
    work_ += 0.015 * static_cast<double>(products_of_[binary].size());
}

double FlipSearch::excess(int function, double value) const {
    const Interval sides = model_.constraints[function - 1].sides;
    return std::max({sides.lower - value, value - sides.upper, 0.0});
}

double FlipSearch::cost_of_flip(int binary) const {
    const double direction = is_on_[binary] == 1 ? -1 : 1;
    double cost = 0;
    for (const int k : slopes_of_[binary]) {
        const auto [i, slope] = slopes_[k];
        cost += i == 0 ? direction * slope
                       : weights_[i] *
                             (excess(i, values_[i] + direction * slope) - excess(i, values_[i]));
    }
    return cost;
}

/// Returns whether the point is feasible.
bool FlipSearch::reweigh() {
    bool is_feasible = true;
    for (int i = 1; i < std::ssize(values_); ++i) {
        if (excess(i, values_[i]) <= 1e-8) continue;
        is_feasible = false;
        weights_[i] = std::min(weights_[i] * 1.1, 1e30);
    }
    if (is_feasible) {
        for (double& weight : weights_) weight *= 0.9;
    }
    return is_feasible;
}

/// Without constraints a flip's cost is at hand, so cooling covers a large sparse model far faster
/// than tabu search, which looks at every binary for each move.
void FlipSearch::anneal(Work budget, Random& random) {
    const int count = static_cast<int>(binaries_.size());
    double typical = 0;
    for (int binary = 0; binary < count; ++binary) {
        typical += std::abs(cost_of_flip(binary)) / count;
    }
    const Work begin = work_;
    for (int sweep = 0; work_ < begin + budget; ++sweep) {
        const double progress = std::max((work_ - begin) / budget, sweep / (20.0 * count));
        if (progress >= 1) break;
        const double temperature = typical * 0.5 * std::pow(0.1, progress);
        for (int binary = 0; binary < count; ++binary) {
            const double cost = cost_of_flip(binary);
            if (cost > 10 * temperature) continue;
            if (cost <= 0 || uniform(random) < std::exp(-cost / temperature)) flip(binary);
        }
        work_ += 0.015 * count;
    }
}

std::optional<Point> FlipSearch::search(Point start, Work budget, Random& random) {
    const Work limit = work_ + budget;
    for (const VariableId j : binaries_) start[j] = start[j] > 0.5 ? 1 : 0;
    start_at(start);
    if (model_.constraints.empty()) anneal(0.7 * budget, random);
    const int count = static_cast<int>(binaries_.size());
    std::vector<int> tabu_until(count, 0);
    std::vector<char> best;
    double best_value = kInfinity;
    for (int step = 1, last_gain = 0; work_ < limit && step - last_gain < 20 * count; ++step) {
        if (reweigh() && values_[0] < best_value - 1e-9 * (1 + std::abs(values_[0]))) {
            best = is_on_;
            best_value = values_[0];
            last_gain = step;
        }
        int choice = static_cast<int>(random() % count);
        double lowest = kInfinity;
        for (int k = 0, binary = choice; k < count;
             ++k, binary = binary + 1 == count ? 0 : binary + 1) {
            const double cost = cost_of_flip(binary);
            const bool sets_record = values_.size() == 1 && values_[0] + cost < best_value - 1e-9;
            if (cost < lowest && (tabu_until[binary] <= step || sets_record)) {
                lowest = cost;
                choice = binary;
            }
        }
        flip(choice);
        work_ += 0.005 * static_cast<double>(slopes_.size() + values_.size());
        const int tenure =
            values_.size() == 1 ? std::min(count / 2, 10 + count / 8) : std::min(count / 2, 10);
        tabu_until[choice] = step + 2 + static_cast<int>(random() % (tenure + 1));
    }
    if (best.empty()) return std::nullopt;
    for (int k = 0; k < count; ++k) start[binaries_[k]] = best[k];
    return start;
}

}  // namespace rltasl
