#include "cuts/rounding/mir_search.hpp"

#include <algorithm>
#include <boost/container/static_vector.hpp>

#include "cuts/rounding/mir_lemma.hpp"
#include "support/tolerances.hpp"

namespace rltasl {
namespace {

constexpr double kLeastDepth = 1e-4;  ///< SCIP's default for the efficacy of a cut.

// Estimates. A proof works in balls of extended precision.
constexpr Work kWorkPerCall = 0.5;
constexpr Work kWorkPerTerm = 0.05;
constexpr Work kWorkPerInteger = 0.15;
constexpr Work kWorkPerProvedTerm = 0.5;

/// Without SSE 4.1, std::floor is a call, and it took a third of the search.
double quick_floor(double x) {
    constexpr double kAllWhole = 4e15;
    if (!(std::abs(x) < kAllWhole)) return x;
    const auto whole = static_cast<double>(static_cast<std::int64_t>(x));
    return whole > x ? whole - 1 : whole;
}

}  // namespace

MirSearch::MirSearch(const LiftedModel& lifted, const LpVariables& variables,
                     const SeparationRequest& request)
    : lifting_(lifted.lifting),
      variables_(variables),
      request_(request),
      proof_(variables),
      is_from_upper_(variables.size()) {}

bool MirSearch::round(const RowSum& sum) {
    work_ += kWorkPerTerm * static_cast<double>(sum.support().size());
    if (!measure(sum)) return false;
    work_ += kWorkPerCall + kWorkPerInteger * static_cast<double>(integers_.size());
    auto [factor, depth] = best_factor();
    if (factor == 0) return false;
    constexpr int kMostComplements = 10;  // Each costs a pass over the integers.
    for (int tries = 0; Distance & distance : integers_) {
        if (distance.value <= kIntegrality || !variables_[distance.variable].range.is_finite()) {
            continue;
        }
        if (++tries > kMostComplements) break;
        complement(distance);
        if (const double other = depth_with(factor); other > depth) {
            depth = other;
        } else {
            complement(distance);
        }
    }
    if (depth < kLeastDepth) return false;
    // From the end that makes its coefficient positive, a sliver drops out of the cut.
    for (const int v : slivers_) is_from_upper_[v] = factor * sum[v] < 0 ? 1 : 0;
    work_ += kWorkPerProvedTerm * static_cast<double>(sum.support().size());
    std::optional<LinearCut> cut = proof_.derive(sum, factor, is_from_upper_);
    if (!cut || cut->depth < kLeastDepth) return false;
    if (request_.proofs != nullptr) cut->split = proof_.split(is_from_upper_);
    found_.push_back(std::move(*cut));
    return true;
}

/// Returns false if the sum has no fractional integer, or has a free variable.
bool MirSearch::measure(const RowSum& sum) {
    constexpr double kSliver = 1e-7;  // An engine's tolerance.
    integers_.clear();
    slivers_.clear();
    positive_ = negative_ = {};
    side_ = 0;
    bool is_fractional = false;
    for (const int v : sum.support()) {
        const auto& [range, value, is_integer, length] = variables_[v];
        const bool is_from_upper = range.upper - value < value - range.lower;
        const double end = is_from_upper ? range.upper : range.lower;
        is_from_upper_[v] = is_from_upper ? 1 : 0;
        if (sum[v] == 0) continue;
        if (std::isinf(end)) return false;
        side_ -= sum[v] * end;
        const Distance distance{v, is_from_upper ? -sum[v] : sum[v], variables_[v].distance(),
                                length};
        if (std::abs(sum[v]) * range.width() < kSliver) {
            slivers_.push_back(v);
        } else if (is_integer) {
            integers_.push_back(distance);
            is_fractional |= distance.value > kIntegrality;
        } else {
            Continuous& part = distance.coefficient > 0 ? positive_ : negative_;
            part.activity += distance.coefficient * distance.value;
            part.squares += sum[v] * sum[v] * length * length;
        }
    }
    return is_fractional;
}

void MirSearch::complement(Distance& distance) {
    const double width = variables_[distance.variable].range.width();
    side_ -= distance.coefficient * width;
    distance.coefficient = -distance.coefficient;
    distance.value = width - distance.value;
    is_from_upper_[distance.variable] ^= 1;
}

/// An estimate, which takes the distances for orthogonal.
double MirSearch::depth_with(double factor) const {
    // Nearer to a whole side, the cut is either shallow or steep. These are HiGHS's limits.
    constexpr Interval kFractions{0.005, 0.995};
    constexpr double kLargestSide = 1e9;  // Its fraction still has six digits.
    const double side = factor * side_;
    const double fraction = side - quick_floor(side);
    if (!kFractions.contains(fraction) || std::abs(side) > kLargestSide) return -kInfinity;
    const double stretch = 1 / (1 - fraction);
    const Continuous& kept = factor > 0 ? negative_ : positive_;
    double violation = factor * stretch * kept.activity - quick_floor(side);
    double squares = factor * factor * stretch * stretch * kept.squares;
    for (const Distance& distance : integers_) {
        const double scaled = factor * distance.coefficient;
        const double whole = quick_floor(scaled);
        const double rounded = whole + std::max(0.0, scaled - whole - fraction) * stretch;
        violation += rounded * distance.value;
        squares += rounded * rounded * distance.length * distance.length;
    }
    return squares > 0 ? violation / std::sqrt(squares) : -kInfinity;
}

/// The factor, or 0, and its depth.
std::pair<double, double> MirSearch::best_factor() const {
    constexpr int kMostDivisors = 8;  // Each costs a pass over the integers.
    constexpr double kLeastDivisor = 1e-4;
    boost::container::static_vector<double, kMostDivisors> divisors{1};
    for (const Distance& distance : integers_) {
        const double size = std::abs(distance.coefficient);
        if (distance.value > kIntegrality && size > kLeastDivisor &&
            divisors.size() < kMostDivisors && std::ranges::count(divisors, size) == 0) {
            divisors.push_back(size);
        }
    }
    std::pair best{0.0, -kInfinity};
    const auto consider = [&](double factor) {
        const double depth = depth_with(factor);
        if (depth > best.second) best = {factor, depth};
    };
    for (const double divisor : divisors) {
        consider(1 / divisor);
        consider(-1 / divisor);
    }
    const double first = best.first;
    for (const double multiple : {2, 4, 8}) consider(multiple * first);
    return best;
}

void MirSearch::hand_over(std::vector<Constraint>& cuts) {
    constexpr int kMostCuts = 200;           // In a round. More would slow each LP.
    constexpr double kLargestCosine = 0.7;   // A cut nearly parallel to a deeper one adds little.
    constexpr std::size_t kLongestCut = 20;  // Longer ones slowed the tree more than they helped.
    const auto is_long = [&](const LinearCut& cut) { return cut.entries.size() > kLongestCut; };
    std::erase_if(found_, is_long);
    // A sparse cut is cheaper to keep.
    std::ranges::stable_sort(found_, std::greater<>{}, [](const LinearCut& cut) {
        return cut.depth / std::sqrt(cut.entries.size());
    });
    std::vector<std::vector<std::pair<int, double>>> directions(variables_.column_count());
    SparseSum<double> cosines(kMostCuts);
    int taken = 0;
    for (const LinearCut& cut : found_) {
        if (taken == kMostCuts) break;
        double squares = 0;
        for (const auto& [j, a] : cut.entries) squares += a * a;
        const double length = std::sqrt(squares);
        cosines.clear();
        for (const auto& [j, a] : cut.entries) {
            for (const auto& [other, b] : directions[j]) cosines.add(other, a / length * b);
        }
        const auto is_alike = [&](int other) { return cosines[other] > kLargestCosine; };
        if (std::ranges::any_of(cosines.support(), is_alike)) continue;
        std::optional<Constraint> constraint = in_the_model(cut);
        if (!constraint) continue;
        if (request_.proofs != nullptr)
            (*request_.proofs)[cuts.size()] = proof_of(cut, lifting_, request_.lp);
        cuts.push_back(std::move(*constraint));
        for (const auto& [j, a] : cut.entries) directions[j].emplace_back(taken, a / length);
        ++taken;
    }
    found_.clear();
}

/// Changes the coordinates back, which is exact for a column that was not moved.
std::optional<Constraint> MirSearch::in_the_model(const LinearCut& cut) const {
    constexpr double kRoundings = 1e3;      // Ample for any degree that is lifted.
    constexpr double kLargestError = 1e-4;  // A cut that is loosened by more is of no use.
    const Frame& frame = variables_.lp().frame;
    std::vector<Term> terms;
    double reach = 0;
    for (const auto& [j, a] : cut.entries) {
        const ColumnId column{j + 1};
        const Monomial& monomial = lifting_.monomial(column);
        if (frame.reach(column) == 0 && frame.scale(column) == 1) {
            terms.push_back({a, monomial});
            continue;
        }
        Polynomial product = a;
        for (const VariableId x : monomial) {
            // No side could make up for the rounding of a slope on an infinite range.
            if (monomial.degree() > 1 && !frame[x].range.is_finite()) return std::nullopt;
            product = product * ((1 / frame[x].scale) * (Polynomial(x) - frame[x].offset));
        }
        terms.insert(terms.end(), product.terms().begin(), product.terms().end());
        reach += std::abs(a) * frame.reach(column) / frame.scale(column);
    }
    const double error = kRoundings * kEpsilon * reach;
    if (!(error < kLargestError)) return std::nullopt;
    // Adding a moved column's terms to another's rounds that coefficient too.
    const Polynomial body(std::move(terms));
    return Constraint{.body = {body.terms(), {.relative = reach > 0 ? kRoundings * kEpsilon : 0}},
                      .sides = {-kInfinity, round_up(cut.upper + error)}};
}

}  // namespace rltasl
