#include "bounding/simplex/obbt.hpp"

#include <array>

#include "bounding/simplex/lp_proof.hpp"

namespace rltasl {
namespace {

/// One end of a variable's range, as the problem of minimising sign·s.
struct End {
    VariableId variable;
    double sign;
};

/// An LP point at an end of a range shows that this end cannot move (Gleixner et al., 2017).
void drop_attained(std::vector<End>& ends, const SafeLp& lp, const LiftedPoint& point) {
    constexpr double kNear = 1e-3;  // Of the width. So small a gain is not worth an LP.
    std::erase_if(ends, [&](const End& end) {
        const ColumnId column = Lifting::column(end.variable);
        const Interval range = lp.range(column);
        const double distance =
            end.sign > 0 ? point[column] - range.lower : range.upper - point[column];
        return distance <= kNear * (range.is_finite() ? range.width() : 1);
    });
}

/// Writes what the solution shows of an end, or that the box is empty. Its bound may fall.
void prove(const LinearRelaxation& relaxation, SafeSolution& solution, const End& end,
           const ObbtRequest& request) {
    const Interval range = end.sign * relaxation.lp().range(Lifting::column(end.variable));
    if (request.proof == nullptr) return;
    if (solution.bound <= range.lower) {
        solution.bound = -kInfinity;
        return;
    }
    LpProof proof(relaxation, solution, request.proof->facts(),
                  Number(end.sign) * ExactPolynomial(end.variable));
    proof.make_exact(solution, request.deadline);
    if (solution.bound == -kInfinity) return;
    request.proof->assume_ceiling(request.ceiling);
    if (solution.bound == kInfinity) {
        request.proof->tighten(proof.combination(), {});
    } else {
        const Interval s{solution.bound, kInfinity};
        request.proof->tighten(proof.combination(),
                               std::array{Deduction{end.variable, end.sign > 0 ? s : -s}});
    }
}

}  // namespace

Tightening tighten_by_obbt(LinearRelaxation& relaxation, Box& box, const ObbtRequest& request) {
    SafeLp& lp = relaxation.lp();
    const Work limit = lp.work() + request.budget;
    if (request.deadline.reached()) return Tightening::kDone;
    relaxation.sync(box, request.warm_start, request.deadline, false);
    if (request.deadline.reached()) return Tightening::kDone;
    relaxation.discard();
    if (request.ceiling < kInfinity) relaxation.bound_objective(request.ceiling);
    const lp::Limits limits{.deadline = request.deadline, .work = request.budget};

    std::vector<End> ends;
    for (auto j = request.variables.rbegin(); j != request.variables.rend(); ++j) {
        if (!box[*j].is_point()) ends.insert(ends.end(), {{*j, -1}, {*j, 1}});
    }
    SafeSolution solution = lp.estimate(limits);
    if (solution.bound == kInfinity) prove(relaxation, solution, {{}, 1}, request);
    while (solution.bound < kInfinity && lp.work() < limit && !request.deadline.reached()) {
        if (solution.claim == lp::Outcome::kOptimal && !solution.point.empty()) {
            drop_attained(ends, lp, solution.point);
        }
        if (ends.empty()) break;
        const auto [j, sign] = ends.back();
        ends.pop_back();
        const std::array columns{Lifting::kConstant, Lifting::column(j)};
        lp.set_objective({columns, std::array{0.0, sign}});
        solution = lp.estimate(limits);
        if (solution.estimate > (sign * lp.range(columns[1])).lower)
            solution = lp.proved(std::move(solution), limits);
        prove(relaxation, solution, {j, sign}, request);
        if (!std::isfinite(solution.bound)) continue;

        const Interval s = sign * Interval{solution.bound, kInfinity};
        const Axis& axis = relaxation.frame()[j];
        const Variable& variable = relaxation.lifted().model.variables[j];
        if (narrow(variable, box[j], axis.to_original(s)) == Tightening::kEmpty) {
            return Tightening::kEmpty;
        }
        const Interval narrowed = intersection(lp.range(columns[1]), s);
        if (!narrowed.is_empty()) lp.set_range(columns[1], narrowed);
    }
    return solution.bound == kInfinity ? Tightening::kEmpty : Tightening::kDone;
}

}  // namespace rltasl
