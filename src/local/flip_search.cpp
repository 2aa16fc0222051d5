#include "local/flip_search.hpp"

#include <algorithm>

namespace rltasl {
namespace {

constexpr Work kWorkPerSlope = 0.005;  ///< An estimate for a read and a comparison.

}  // namespace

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
    find_groups();
}

void FlipSearch::find_groups() {
    std::vector<bool> is_taken(binaries_.size());
    for (const auto& [body, sides, name] : model_.constraints) {
        if (!sides.is_point() || body.degree() != 1 || body.constant() != 0) continue;
        const double unit = body.terms()[0].coefficient;
        const double count = sides.lower / unit;
        // With rows, every variable is a binary, and has the same number as one.
        const auto fits = [&](const Term& term) {
            return term.coefficient == unit && !is_taken[index(term.monomial[0])];
        };
        if (count != std::round(count) || count < 1 || count >= body.size() ||
            !std::ranges::all_of(body.terms(), fits))
            continue;
        counts_.push_back(static_cast<int>(count));
        groups_.emplace_back();
        for (const VariableId j : body.variables()) {
            groups_.back().push_back(index(j));
            is_taken[index(j)] = true;
        }
    }
    for (int binary = 0; binary < std::ssize(binaries_); ++binary) {
        if (!is_taken[binary]) loners_.push_back(binary);
    }
}

void FlipSearch::fill_groups(Point& point, Random& random) const {
    for (std::size_t k = 0; k < groups_.size(); ++k) {
        std::vector<std::pair<double, VariableId>> ranks;
        for (const int binary : groups_[k])
            ranks.emplace_back(-point[binaries_[binary]] - uniform(random), binaries_[binary]);
        std::ranges::sort(ranks);
        for (int place = 0; place < std::ssize(ranks); ++place)
            point[ranks[place].second] = place < counts_[k] ? 1 : 0;
    }
}

/// Switches one member off, and then one on, with the odds of a heat bath.
void FlipSearch::swap_within(const std::vector<int>& group, double temperature, Random& random) {
    constexpr Work kWorkPerTrial = 0.03;  // An estimate for a cost and a logarithm.
    std::size_t place = random() % group.size();
    while (is_on_[group[place]] == 0) place = (place + 1) % group.size();
    flip(group[place]);
    std::pair best{kInfinity, group[place]};
    for (const int binary : group) {
        if (is_on_[binary] == 1) continue;
        best = std::min(
            best,
            {cost_of_flip(binary) + temperature * std::log(-std::log(uniform(random))), binary});
        work_ += kWorkPerTrial + kWorkPerSlope * static_cast<double>(slopes_of_[binary].size());
    }
    flip(best.second);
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
    constexpr double kTiny = 1e-9;  // Keeps the ratios finite for a function without slopes.
    std::vector<double> sizes(values_.size(), kTiny);
    std::vector<double> counts(values_.size(), kTiny);
    for (const Slope& slope : slopes_) {
        sizes[slope.function] += std::abs(slope.value);
        counts[slope.function] += slope.value != 0 ? 1 : 0;
    }
    weights_.clear();
    for (std::size_t i = 0; i < values_.size(); ++i) {
        weights_.push_back(sizes[0] / counts[0] * counts[i] / sizes[i]);
    }
    constexpr Work kWorkPerMember = 0.01;  // An estimate for a few scattered reads.
    work_ += kWorkPerMember * static_cast<double>(members_.size());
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
    constexpr Work kWorkPerProduct = 0.015;  // An estimate for its two updates of the slopes.
    work_ += kWorkPerProduct * static_cast<double>(products_of_[binary].size());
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
    constexpr double kSatisfied = 1e-8;  // Allows for the rounding that the updates gather.
    // Gentle steps either way keep the search near the boundary of the feasible set.
    constexpr double kGrowth = 1.1;
    constexpr double kDecay = 0.9;
    constexpr double kLargestWeight = 1e30;  // Only keeps the costs finite.
    bool is_feasible = true;
    for (int i = 1; i < std::ssize(values_); ++i) {
        if (excess(i, values_[i]) <= kSatisfied) continue;
        is_feasible = false;
        weights_[i] = std::min(weights_[i] * kGrowth, kLargestWeight);
    }
    if (is_feasible) {
        for (double& weight : weights_) weight *= kDecay;
    }
    return is_feasible;
}

/// Where moves keep the rows, cooling covers a large sparse model far faster than tabu search,
/// which looks at every binary for each move.
bool FlipSearch::anneal(Work budget, Random& random, DeadlinePoll& poll) {
    constexpr double kSweepsPerBinary = 20.0;  // Lets a small model finish before its budget does.
    // A typical uphill flip is taken one time in e² at first, and next to never at the end.
    constexpr double kFirstTemperature = 0.5;
    constexpr double kCooling = 0.1;
    constexpr double kHopeless = 10;  // In temperatures: a chance of e⁻¹⁰ is not worth a draw.
    constexpr Work kWorkPerTrial = 0.015;  // An estimate for a cost, and at times a draw.
    const int count = static_cast<int>(binaries_.size());
    double typical = 0;
    for (const int binary : loners_) typical += std::abs(cost_of_flip(binary)) / count;
    for (const std::vector<int>& group : groups_) {
        const auto slope = [&](int binary) {
            const Slope& first = slopes_[slopes_of_[binary][0]];
            return first.function == 0 ? first.value : 0;
        };
        for (const int binary : group)
            typical += std::abs(slope(binary) - slope(group[random() % group.size()])) / count;
    }
    const Work begin = work_;
    for (int sweep = 0; work_ < begin + budget && !poll.reached_at(work_); ++sweep) {
        const double progress =
            std::max((work_ - begin) / budget, sweep / (kSweepsPerBinary * count));
        if (progress >= 1) break;
        const double temperature = typical * kFirstTemperature * std::pow(kCooling, progress);
        for (std::size_t k = 0; k < groups_.size(); ++k) {
            for (int swap = 0; swap < counts_[k]; ++swap) {
                // Each swap visits its whole group, so one sweep could take many budgets.
                if (work_ > begin + 2 * budget || poll.reached_at(work_)) return false;
                swap_within(groups_[k], temperature, random);
            }
        }
        for (const int binary : loners_) {
            const double cost = cost_of_flip(binary);
            if (cost > kHopeless * temperature) continue;
            if (cost <= 0 || uniform(random) < std::exp(-cost / temperature)) flip(binary);
        }
        work_ += kWorkPerTrial * static_cast<double>(loners_.size());
    }
    return !poll.reached_at(work_);
}

std::optional<Point> FlipSearch::search(Point start, Work budget, Random& random,
                                        const Deadline& deadline) {
    constexpr double kShareOfAnnealing = 0.7;  // The rest lets tabu search polish its result.
    constexpr int kPatience = 20;  // Steps without a gain, per binary. Ends a small search early.
    constexpr double kLeastGain = 1e-9;  // Less may be rounding that the updates have gathered.
    // A short tenure cycles, and a long one bars good moves. With rows, the changing weights break
    // cycles too. Without them the tenure has to grow with the model.
    constexpr int kTenure = 10;
    constexpr int kBinariesPerExtraStep = 8;
    const Work limit = work_ + budget;
    for (const VariableId j : binaries_) start[j] = start[j] > 0.5 ? 1 : 0;
    const bool anneals =
        groups_.size() == model_.constraints.size() || (!groups_.empty() && random() % 2 == 0);
    if (anneals) fill_groups(start, random);
    start_at(start);
    DeadlinePoll poll(deadline);
    const bool was_cut_short = anneals && !anneal(kShareOfAnnealing * budget, random, poll);
    const int count = static_cast<int>(binaries_.size());
    std::vector<int> tabu_until(count, 0);
    std::vector<char> best;
    double best_value = kInfinity;
    const auto may_go_on = [&] { return work_ < limit && !poll.reached_at(work_); };
    // The first step notes where annealing has ended.
    for (int step = 1, last_gain = 0;
         (step == 1 && was_cut_short) || (may_go_on() && step - last_gain < kPatience * count);
         ++step) {
        if (reweigh() && values_[0] < best_value - kLeastGain * (1 + std::abs(values_[0]))) {
            best = is_on_;
            best_value = values_[0];
            last_gain = step;
        }
        int choice = static_cast<int>(random() % count);
        double lowest = kInfinity;
        for (int k = 0, binary = choice; k < count;
             ++k, binary = binary + 1 == count ? 0 : binary + 1) {
            const double cost = cost_of_flip(binary);
            const bool sets_record =
                values_.size() == 1 && values_[0] + cost < best_value - kLeastGain;
            if (cost < lowest && (tabu_until[binary] <= step || sets_record)) {
                lowest = cost;
                choice = binary;
            }
        }
        flip(choice);
        work_ += kWorkPerSlope * static_cast<double>(slopes_.size() + values_.size());
        const int tenure = values_.size() == 1
                               ? std::min(count / 2, kTenure + count / kBinariesPerExtraStep)
                               : std::min(count / 2, kTenure);
        tabu_until[choice] = step + 2 + static_cast<int>(random() % (tenure + 1));
    }
    if (best.empty()) return std::nullopt;
    for (int k = 0; k < count; ++k) start[binaries_[k]] = best[k];
    return start;
}

}  // namespace rltasl
