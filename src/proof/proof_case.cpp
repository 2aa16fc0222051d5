#include "proof/proof_case.hpp"

#include <utility>

namespace rltasl {
namespace {

/// The least value of the level's variable, where the objective is at least `bound`.
double level_from(const Level& level, double bound) {
    if (level.variable == Numbering::kObjective) return bound;
    const Number steps = (bound - level.above) / level.step;
    return steps.is_finite() ? std::ceil(steps.enclosure().lower) : -kInfinity;
}

/// Below this value of the level's variable, the objective is at most `ceiling`.
double level_past(const Level& level, double ceiling) {
    if (level.variable == Numbering::kObjective) return ceiling;
    const double last = std::floor(((ceiling - level.above) / level.step).enclosure().lower);
    return (Number(last) + 1).enclosure().lower;
}

}  // namespace

Encoder ProofCase::step(char letter) {
    steps_ += letter;
    return {steps_, proof_->numbering};
}

FactRef ProofCase::next_fact(ExactPolynomial body, ExactRange sides) {
    return std::make_shared<const Fact>(Fact{fact_count_++, std::move(body), std::move(sides)});
}

FactRef ProofCase::define(VariableId t, const ExactPolynomial& value) {
    step('D').polynomial(value);
    return next_fact(t - value, {0, 0});
}

FactRef ProofCase::move_to_vertex(VariableId x, Interval range, VariableId b) {
    step('V').variable(x);
    const Number lower = range.lower;
    return next_fact(x - (range.upper - lower) * ExactPolynomial(b), {lower, lower});
}

void ProofCase::make_binary(VariableId x) { step('V').variable(x); }

FactRef ProofCase::keep(const Combination& combination, Enclosed sum) {
    step('K').combination(combination);
    return next_fact(std::move(sum.polynomial), std::move(sum.range));
}

FactRef ProofCase::state(const Combination& combination, ExactPolynomial body, ExactRange sides,
                         const ExactPolynomial& hidden) {
    step('F').combination(combination).polynomial(body + hidden).range(sides);
    return next_fact(std::move(body), std::move(sides));
}

FactRef ProofCase::meet(const Fact& first, const Fact& second) {
    step('M').nat(first.number).nat(second.number);
    return next_fact(first.body, {std::max(first.sides.lower, second.sides.lower),
                                  std::min(first.sides.upper, second.sides.upper)});
}

void ProofCase::tighten(const Fact& fact, std::span<const Deduction> conclusions) {
    step('T').nat(fact.number).conclusions(conclusions);
}

void ProofCase::tighten(const Combination& combination, std::span<const Deduction> conclusions) {
    step('L').combination(combination).conclusions(conclusions);
}

ProofCase ProofCase::opened(std::int64_t number) {
    ++effect_.opened;
    ProofCase other(*proof_, fact_count_);
    other.first_number_ = other.number_ = number;
    other.argument_ = argument_;
    other.level_ = level_;
    other.is_empty_ = is_empty_;
    return other;
}

ProofCase ProofCase::split(VariableId x, double at) {
    const std::int64_t number = proof_->new_case();
    step('B').nat(number).variable(x).number(at);
    return opened(number);
}

ProofCase ProofCase::split(const ExactPolynomial& p, const Number& at) {
    const std::int64_t number = proof_->new_case();
    step('S').nat(number).polynomial(p).number(at);
    ++fact_count_;
    return opened(number);
}

ProofCase ProofCase::split(std::span<const VariableId> first, std::span<const VariableId> second) {
    const std::int64_t number = proof_->new_case();
    step('Z').nat(number).variables(first).variables(second);
    return opened(number);
}

void ProofCase::close(ProofCase other) {
    other.end();
    step('C').nat(other.first_number_).raw(other.steps_);
    step('C').nat(number_);
    effect_ = effect_ + other.effect_;
}

void ProofCase::go_on_as(ProofCase other) {
    end();
    step('C').nat(other.first_number_).raw(other.steps_);
    other.first_number_ = first_number_;
    other.steps_ = std::move(steps_);
    other.effect_ = effect_ + other.effect_;
    *this = std::move(other);
}

void ProofCase::assume_ceiling(double ceiling) {
    const Level& level = facts().level;
    if (ceiling == kInfinity) return;
    const double past = level_past(level, ceiling);
    if (past >= level_.upper) return;
    ProofCase below = split(level.variable, past);
    argument_.reset();
    level_.lower = std::max(level_.lower, past);
    go_on_as(std::move(below));
    level_.upper = past;
}

void ProofCase::hold(std::shared_ptr<const Argument> argument) {
    if (argument && (!argument_ || argument->bound > argument_->bound)) {
        argument_ = std::move(argument);
    }
}

void ProofCase::hold_range(double bound) {
    if (!std::isfinite(bound)) return;
    Argument argument{.bound = bound};
    Encoder(argument.combination, proof_->numbering)
        .combination({.rows = {{facts().objective, -1}}});
    hold(std::make_shared<const Argument>(std::move(argument)));
}

void ProofCase::reduce(const Argument& argument) {
    assume_ceiling(argument.ceiling);
    conclude(argument, argument.reductions);
}

void ProofCase::conclude(const Argument& argument, std::vector<Deduction> conclusions) {
    if (argument.bound == kInfinity) {
        is_empty_ = true;
    } else if (const double least = level_from(facts().level, argument.bound);
               least > level_.lower) {
        conclusions.push_back({facts().level.variable, {least, kInfinity}});
        level_.lower = least;
    } else if (conclusions.empty()) {
        return;
    }
    step('L').raw(argument.combination).conclusions(conclusions);
}

void ProofCase::end() {
    if (!is_empty_ && argument_) conclude(*argument_, {});
    if (!is_empty_) {
        const Level& level = facts().level;
        const Number least = Number(level.step) * level_.lower + level.below;
        const double bound = least.is_finite() ? least.enclosure().lower : -kInfinity;
        if (level.variable != Numbering::kObjective && bound > -kInfinity) {
            tighten(Fact{level.link}, std::array{Deduction{Numbering::kObjective, {bound}}});
        }
        effect_.bound = std::min(effect_.bound, bound);
    }
    steps_ += 'X';
    --effect_.opened;
}

void ProofCase::write() {
    if (steps_.empty()) return;
    proof_->write(first_number_, std::exchange(steps_, {}), std::exchange(effect_, {}));
    first_number_ = number_;
}

void ProofCase::close() {
    end();
    write();
}

}  // namespace rltasl
