#include "lp/engines/cbc_solve.hpp"

#include <CbcEventHandler.hpp>
#include <CbcHeuristic.hpp>
#include <CbcHeuristicDiveCoefficient.hpp>
#include <CbcModel.hpp>
#include <CglClique.hpp>
#include <CglGomory.hpp>
#include <CglKnapsackCover.hpp>
#include <CglProbing.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <cmath>
#include <numeric>

#include "lp/engines/clp_meter.hpp"
#include "lp/engines/resizable_clp.hpp"

namespace rltasl::lp {
namespace {

constexpr double kIntegrality = 1e-6;

/// Stops Cbc at a deadline, and keeps the last bound from before it. An LP that the deadline cuts
/// short can look infeasible to Cbc, so that nothing it says afterwards is believed.
class CbcDeadline final : public CbcEventHandler {
  public:
    CbcDeadline(const Deadline& deadline, double* bound) : deadline_(deadline), bound_(bound) {}

    using CbcEventHandler::event;
    CbcAction event(CbcEvent event) override {
        if (deadline_.reached()) return event == node || event == treeStatus ? stop : noAction;
        if (event == treeStatus && model_->parentModel() == nullptr) {
            *bound_ = std::max(*bound_, model_->getBestPossibleObjValue());
        }
        return noAction;
    }

    [[nodiscard]] CbcEventHandler* clone() const override { return new CbcDeadline(*this); }

  private:
    Deadline deadline_;
    double* bound_;
};

/// CglFlowCover and CglMixedIntegerRounding2 are left out: both can cut off the optimum.
void add_cuts_and_heuristics(CbcModel& model) {
    constexpr int kWhileTheyPay = -1;
    constexpr int kAtTheRoot = -99;
    CglProbing probing;
    probing.setUsingObjective(1);
    probing.setMaxPass(1);
    CglGomory gomory;
    CglKnapsackCover knapsack;
    CglClique clique;
    clique.setStarCliqueReport(false);
    clique.setRowCliqueReport(false);
    model.addCutGenerator(&probing, kWhileTheyPay);
    for (CglCutGenerator* generator :
         std::initializer_list<CglCutGenerator*>{&gomory, &knapsack, &clique}) {
        model.addCutGenerator(generator, kAtTheRoot);
    }
    model.setMaximumCutPassesAtRoot(10);
    CbcRounding rounding(model);
    CbcHeuristicDiveCoefficient diving(model);
    model.addHeuristic(&rounding);
    model.addHeuristic(&diving);
}

/// Completes the integer values of the request's start to a feasible point; empty if none does.
std::vector<double> complete_start(OsiClpSolverInterface solver, const MilpRequest& request) {
    for (const int column : request.integer_columns) {
        const double value = std::clamp(std::round(request.start[column]),
                                        solver.getColLower()[column], solver.getColUpper()[column]);
        solver.setColBounds(column, value, value);
    }
    solver.resolve();
    if (!solver.isProvenOptimal() || solver.getObjValue() >= request.cutoff) return {};
    return {solver.getColSolution(), solver.getColSolution() + solver.getNumCols()};
}

MilpSolution run_cbc(const ClpSimplex& relaxation, const MilpRequest& request) {
    OsiClpSolverInterface solver(new ClpSimplex(relaxation), true);
    Work work = 0;
    const ClpMeter lp_deadline({.deadline = request.deadline}, work);
    solver.getModelPtr()->passInEventHandler(&lp_deadline);
    solver.messageHandler()->setLogLevel(0);
    for (const int column : request.integer_columns) {
        // Cbc takes the bounds of an integer column for integers.
        const double lower = std::ceil(solver.getColLower()[column] - kIntegrality);
        const double upper = std::floor(solver.getColUpper()[column] + kIntegrality);
        if (lower > upper) {
            return {Outcome::kInfeasible, {}, std::numeric_limits<double>::infinity()};
        }
        solver.setColBounds(column, lower, upper);
        solver.setInteger(column);
    }

    MilpSolution result;
    solver.resolve();
    if (request.deadline.reached()) return {Outcome::kLimit, {}};
    if (solver.isProvenOptimal()) result.bound = solver.getObjValue();

    CbcModel model(solver);
    model.setLogLevel(0);
    add_cuts_and_heuristics(model);
    const CbcDeadline deadline(request.deadline, &result.bound);
    model.passInEventHandler(&deadline);
    model.setUseElapsedTime(true);
    model.setMaximumSeconds(std::min(request.deadline.seconds_left(), kLargestNumber));
    model.setMaximumNodes(request.nodes);
    model.setAllowableGap(request.absolute_gap);
    model.setCutoffIncrement(0);
    // The start acts as a cutoff: after setBestSolution, Cbc can fail to record a better point.
    if (!request.start.empty()) result.point = complete_start(solver, request);
    const double cutoff = result.point.empty()
                              ? request.cutoff
                              : std::inner_product(result.point.begin(), result.point.end(),
                                                   solver.getObjCoefficients(), 0.0);
    const bool has_cutoff = cutoff < kLargestNumber;
    if (has_cutoff) model.setCutoff(cutoff);
    model.branchAndBound();

    result.nodes = model.getNodeCount();
    if (const double* best = model.bestSolution())
        result.point.assign(best, best + model.getNumCols());
    if (request.deadline.reached() || model.isSecondsLimitReached()) {
        result.outcome = Outcome::kLimit;
    } else if (model.isAbandoned()) {
        result.outcome = Outcome::kFailed;
    } else if (model.isNodeLimitReached() || model.bestSolution() != nullptr) {
        result.outcome = model.isNodeLimitReached() ? Outcome::kLimit : Outcome::kOptimal;
        result.bound = std::max(result.bound, model.getBestPossibleObjValue());
    } else if (model.isProvenInfeasible()) {
        result.outcome = has_cutoff ? Outcome::kCutoff : Outcome::kInfeasible;
        if (!result.point.empty()) result.outcome = Outcome::kOptimal;
        result.bound = cutoff;
    }
    result.bound = std::min(result.bound, cutoff);
    return result;
}

/// Makes each of `columns` the difference of itself and a new column, both non-negative.
void split_by_sign(ResizableClp& clp, const std::vector<int>& columns) {
    const int first = clp.numberColumns();
    Rows negated;
    std::vector<double> cost;
    for (const int j : columns) {
        const CoinShallowPackedVector column = clp.matrix()->getVector(j);
        for (int k = 0; k < column.getNumElements(); ++k) {
            negated.add_entry(column.getIndices()[k], -column.getElements()[k]);
        }
        negated.finish_row(0, COIN_DBL_MAX);
        cost.push_back(-clp.getObjCoefficients()[j]);
    }
    clp.addColumns(negated.size(), negated.lower.data(), negated.upper.data(), cost.data(),
                   negated.starts.data(), negated.columns.data(), negated.values.data());
    clp.forget_saved_basis();
    for (int k = 0; k < negated.size(); ++k) {
        const int j = columns[k];
        const bool is_basic = clp.getColumnStatus(j) == ClpSimplex::basic;
        const int part_in_use = clp.getColSolution()[j] < 0 ? first + k : j;
        clp.setColumnLower(j, 0);
        for (const int part : {j, first + k}) clp.setColumnStatus(part, ClpSimplex::atLowerBound);
        if (is_basic) clp.setColumnStatus(part_in_use, ClpSimplex::basic);
    }
}

}  // namespace

MilpSolution solve_with_cbc(ResizableClp relaxation, const MilpRequest& request) {
    // Beside a free column Clp's dual method calls some feasible nodes infeasible, and Cbc believes
    // it. Splitting an integer column would make the tree endless.
    const std::vector<int> free_columns = relaxation.free_columns();
    const auto is_free = [&](int j) { return std::ranges::binary_search(free_columns, j); };
    if (std::ranges::any_of(request.integer_columns, is_free)) return {};
    const int count = relaxation.numberColumns();
    if (!free_columns.empty()) split_by_sign(relaxation, free_columns);

    MilpSolution result = run_cbc(relaxation, request);
    if (result.point.empty()) return result;
    for (int k = 0; k < std::ssize(free_columns); ++k) {
        result.point[free_columns[k]] -= result.point[count + k];
    }
    result.point.resize(count);
    return result;
}

}  // namespace rltasl::lp
