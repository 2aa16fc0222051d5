#include "local/jump_search.hpp"

#include <algorithm>
#include <utility>

#include "support/deadline_poll.hpp"

namespace rltasl {
namespace {

/// A tenth of the default `feastol`, which leaves room for the rounding that updates gather.
constexpr double kSatisfied = 1e-7;

// Estimates for scattered reads.
constexpr Work kWorkPerIncidence = 0.012;
constexpr Work kWorkPerProduct = 0.012;

double excess(double value, Interval sides) {
    return std::max({sides.lower - value, value - sides.upper, 0.0});
}

}  // namespace

JumpSearch::JumpSearch(const Model& model)
    : model_(model), incidences_(model.variables.size()), tabu_until_(model.variables.size(), 0) {
    rows_.push_back({&model.objective, {}});
    for (const Constraint& row : model.constraints) rows_.push_back({&row.body, row.sides});
    for (int i = 0; i < std::ssize(rows_); ++i) {
        double squares = 0;
        for (const Term& term : rows_[i].body->terms()) {
            term.monomial.for_each_power([&](VariableId j, int) {
                std::vector<Incidence>& own = incidences_[j];
                if (own.empty() || own.back().row != i) {
                    rows_[i].members.emplace_back(j, own.size());
                    own.push_back({i});
                }
                if (term.monomial.degree() == 1) {
                    own.back().slope = term.coefficient;
                } else {
                    own.back().products.push_back(&term);
                }
            });
            if (term.monomial.degree() > 0) squares += term.coefficient * term.coefficient;
        }
        if (squares > 0) rows_[i].unit = std::sqrt(squares / std::ssize(rows_[i].members));
    }
}

std::optional<Point> JumpSearch::search(Point start, double ceiling, Work budget, Random& random,
                                        const Deadline& deadline) {
    constexpr int kRowsPerStep = 3;  // A sample of the violated rows keeps a step cheap.
    constexpr int kPatience = 30;  // Steps without a gain, per variable. Ends a small search early.
    constexpr Work kWorkPerStep = 0.1;
    const Work limit = work_ + budget;
    start_at(std::move(start), ceiling);
    std::optional<Point> best;
    DeadlinePoll poll(deadline);
    for (std::int64_t last_gain = step_; work_ < limit && step_ - last_gain < kPatience * x_.size();
         ++step_) {
        work_ += kWorkPerStep;
        if (violated_.empty()) {
            best = x_;
            last_gain = step_;
            work_ += kWorkPerIncidence / 10 * x_.size();
            if (rows_[kObjective].members.empty()) break;
            ask_for_less_than(rows_[kObjective].value);
        }
        if (poll.reached_at(work_)) break;
        Jump jump;
        for (int k = 0, last = -1; k < kRowsPerStep; ++k) {
            const int i = violated_[random() % violated_.size()];
            if (std::exchange(last, i) != i) consider(rows_[i], jump, random);
        }
        if (jump.gain <= 0) {
            for (const int i : violated_)
                rows_[i].weight += i == kObjective && violated_.size() > 1 ? 0 : 1;
            work_ += kWorkPerIncidence / 4 * static_cast<double>(violated_.size());
        }
        if (jump.gain > 0) take(jump, random);
    }
    return best;
}

void JumpSearch::start_at(Point start, double ceiling) {
    x_ = std::move(start);
    for (const VariableId j : x_.ids()) {
        const Variable& variable = model_.variables[j];
        x_[j] = variable.bounds.clamp(variable.is_integer ? std::round(x_[j]) : x_[j]);
    }
    for (int i = 0; i < std::ssize(rows_); ++i) {
        rows_[i].weight = 1;
        set_value(i, rows_[i].body->value(x_));
        work_ += kWorkPerProduct * rows_[i].body->size();
    }
    ask_for_less_than(ceiling);
}

void JumpSearch::ask_for_less_than(double ceiling) {
    constexpr double kLeastGain = 1e-4;  // The default gap, within which a point is no news.
    Row& objective = rows_[kObjective];
    objective.sides.upper =
        ceiling == kInfinity
            ? ceiling
            : ceiling - kLeastGain * (objective.unit + std::abs(ceiling)) - 2 * kSatisfied;
    set_value(kObjective, objective.value);
}

void JumpSearch::set_value(int i, double value) {
    Row& row = rows_[i];
    row.value = value;
    const bool holds = std::isfinite(value) && excess(value, row.sides) <= kSatisfied;
    if (holds == (row.place == kHolds)) return;
    if (holds) {
        rows_[violated_.back()].place = row.place;
        violated_[row.place] = violated_.back();
        violated_.pop_back();
        row.place = kHolds;
    } else {
        row.place = static_cast<int>(violated_.size());
        violated_.push_back(i);
    }
}

double JumpSearch::change(const Incidence& incidence, VariableId j, double target) {
    double sum = incidence.slope * (target - x_[j]);
    for (const Term* term : incidence.products) {
        double before = term->coefficient;
        double after = term->coefficient;
        for (const VariableId factor : term->monomial) {
            before *= x_[factor];
            after *= factor == j ? target : x_[factor];
        }
        sum += after - before;
    }
    work_ += kWorkPerIncidence + kWorkPerProduct * static_cast<double>(incidence.products.size());
    return sum;
}

/// The nearest value at which the row holds, if it is at most quadratic in the variable.
double JumpSearch::target_for(const Row& row, VariableId j, const Incidence& incidence) {
    const Variable& variable = model_.variables[j];
    if (model_.is_binary(j)) return 1 - x_[j];
    const double wanted = row.sides.clamp(row.value) - row.value;
    const double up = change(incidence, j, x_[j] + 1);
    const double down = incidence.products.empty() ? -up : change(incidence, j, x_[j] - 1);
    const double slope = (up - down) / 2;
    const double bend = (up + down) / 2;
    const double discriminant = slope * slope + 4 * bend * wanted;
    const double step = discriminant >= 0
                            ? 2 * wanted / (slope + std::copysign(std::sqrt(discriminant), slope))
                            : -slope / (2 * bend);
    if (!std::isfinite(step)) return x_[j];
    const double whole = std::copysign(std::ceil(std::abs(step) - kSatisfied), step);
    return variable.bounds.clamp(x_[j] + (variable.is_integer ? whole : step));
}

double JumpSearch::gain_of(VariableId j, double target) {
    double gain = 0;
    for (const Incidence& incidence : incidences_[j]) {
        const Row& row = rows_[incidence.row];
        const double shift = change(incidence, j, target);
        // The objective counts on both sides of its ceiling, so that the search leans downhill.
        const double fall =
            incidence.row == kObjective && row.sides.upper < kInfinity
                ? -shift
                : excess(row.value, row.sides) - excess(row.value + shift, row.sides);
        gain += row.weight * fall / row.unit;
    }
    return gain;
}

void JumpSearch::consider(const Row& row, Jump& best, Random& random) {
    constexpr std::size_t kMostMembers = 25;  // A sample, of a long row.
    const std::size_t size = row.members.size();
    for (std::size_t k = 0; k < std::min(size, kMostMembers); ++k) {
        const auto [j, place] = row.members[size > kMostMembers ? random() % size : k];
        if (tabu_until_[j] > step_) continue;
        const Incidence& incidence = incidences_[j][place];
        const double target = target_for(row, j, incidence);
        const double after = row.value + change(incidence, j, target);
        if (!(excess(after, row.sides) < excess(row.value, row.sides))) continue;
        const double gain = gain_of(j, target);
        if (gain > best.gain) best = {j, target, gain};
    }
}

void JumpSearch::take(const Jump& jump, Random& random) {
    constexpr int kTenure = 5;  // Keeps a jump from being undone at once.
    for (const Incidence& incidence : incidences_[jump.variable]) {
        set_value(incidence.row,
                  rows_[incidence.row].value + change(incidence, jump.variable, jump.target));
    }
    x_[jump.variable] = jump.target;
    tabu_until_[jump.variable] = step_ + 2 + static_cast<int>(random() % kTenure);
}

}  // namespace rltasl
