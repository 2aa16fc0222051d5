#include "bounding/buckets/block_decomposition.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace rltasl {
namespace {

/// Up to `size` variables, in the order in which a compact region grows: the seed, its neighbours,
/// and then always the one that is best tied to those before it.
std::vector<VariableId> region_around(const CutForm& form, VariableId seed, int size) {
    constexpr double kTiesPerStep = 0.5;  // What an edge of distance from the seed counts against.
    struct Candidate {
        int distance = 0;
        int ties = 0;
    };
    std::map<VariableId, Candidate> rim{{seed, {}}};
    std::vector<VariableId> members;
    while (!rim.empty() && std::ssize(members) < size) {
        const auto best = std::ranges::max_element(rim, {}, [](const auto& entry) {
            const Candidate& own = entry.second;
            return own.distance <= 1 ? kInfinity : own.ties - kTiesPerStep * own.distance;
        });
        const int distance = best->second.distance + 1;
        members.push_back(rim.extract(best).key());
        for (const CutForm::Neighbour& next : form.neighbours[members.back()]) {
            if (std::ranges::find(members, next.variable) != members.end()) continue;
            Candidate& own = rim.try_emplace(next.variable, Candidate{distance}).first->second;
            own = {std::min(own.distance, distance), own.ties + 1};
        }
    }
    return members;
}

/// In edges, from the nearest variable with a field.
Point distances_from_fields(const CutForm& form) {
    Point distances(form.fields.size(), kInfinity);
    std::vector<VariableId> queue;
    for (const VariableId j : distances.ids()) {
        if (form.fields[j] == 0) continue;
        distances[j] = 0;
        queue.push_back(j);
    }
    for (std::size_t next = 0; next < queue.size(); ++next) {
        for (const auto [neighbour, edge] : form.neighbours[queue[next]]) {
            if (distances[neighbour] < kInfinity) continue;
            distances[neighbour] = distances[queue[next]] + 1;
            queue.push_back(neighbour);
        }
    }
    return distances;
}

}  // namespace

std::vector<int> BlockDecomposition::Block::features() const {
    std::vector<int> features(shares.size());
    std::ranges::transform(shares, features.begin(), &Share::feature);
    return features;
}

void BlockDecomposition::Block::write_objective(const Eigen::VectorXd& weights, Point slopes) {
    std::vector<Term> terms;
    for (int k = 0; k < weights.size(); ++k) {
        const auto [feature, first, second] = shares[k];
        slopes[first] += weights[k];
        if (first == second) continue;
        slopes[second] += weights[k];
        terms.push_back({-2 * weights[k], {first, second}});
    }
    for (const VariableId j : slopes.ids()) terms.push_back({slopes[j], {j}});
    model->objective = Polynomial(std::move(terms));
}

void BlockDecomposition::Block::write_objective(const Eigen::VectorXd& weights) {
    write_objective(weights, Point(model->variables.size(), 0.0));
}

BlockDecomposition::BlockDecomposition(const CutForm& form) : form_(form) {
    for (const CutForm::Edge& edge : form.edges) weights_.push_back(edge.weight);
    weights_.insert(weights_.end(), form.fields.begin(), form.fields.end());
}

std::optional<BlockDecomposition> BlockDecomposition::plan(const CutForm& form, int level,
                                                           const Deadline& deadline) {
    // On Chimera graphs, blocks of 125 variables raise the bound as fast as those of 80, and
    // further. Those of 170 are slower at first.
    constexpr double kFirstSize = 125;
    constexpr Work kFirstWork = 4200;  // What the tables of that many take there.
    constexpr double kGrowthOfSize = 1.36;
    constexpr double kGrowthOfWork = 3;
    constexpr int kSmallestBlock = 30;
    const auto largest = static_cast<int>(kFirstSize * std::pow(kGrowthOfSize, level));
    const Work most_work = kFirstWork * std::pow(kGrowthOfWork, level);
    constexpr double kAmpleBytes = 1e8;
    constexpr Work kWorkPerTrial = 2000;  // An estimate for growing a region and ordering it.
    BlockDecomposition all(form);
    IndexedVector<VariableId, int> covers(form.fields.size(), 0);
    IndexedVector<VariableId, bool> is_interior(form.fields.size(), false);
    const auto add_block = [&](VariableId seed) {
        if (std::ssize(form.neighbours[seed]) >= kSmallestBlock) return false;
        for (int size = largest; size >= kSmallestBlock; size -= size / 5) {
            const std::vector<VariableId> members = region_around(form, seed, size);
            Block block = block_on(form, members);
            block.elimination = BucketElimination::plan(*block.model, kAmpleBytes);
            all.work_ += kWorkPerTrial;
            if (!block.elimination || block.elimination->work() > most_work) continue;
            const auto is_member = [&](const CutForm::Neighbour& next) {
                return std::ranges::find(members, next.variable) != members.end();
            };
            for (const VariableId j : members) {
                ++covers[j];
                if (std::ranges::all_of(form.neighbours[j], is_member)) is_interior[j] = true;
            }
            all.blocks_.push_back(std::move(block));
            return true;
        }
        return false;
    };
    // Each variable gets a block that holds all its neighbours. The least covered seed first.
    for (int most = 0; std::ranges::count(is_interior.items(), false) > 0; ++most) {
        for (const VariableId j : covers.ids()) {
            if (is_interior[j] || covers[j] > most) continue;
            if (deadline.reached() || !add_block(j)) return std::nullopt;
        }
    }
    // In this order, `decode` can turn each block to fit those before it.
    const Point distances = distances_from_fields(form);
    std::ranges::stable_sort(all.blocks_, {},
                             [&](const Block& block) { return distances[block.members[0]]; });
    std::vector<std::vector<int>> features(all.blocks_.size());
    std::ranges::transform(all.blocks_, features.begin(), &Block::features);
    all.bundle_ = ProximalBundle(all.weights_, std::move(features));
    return all;
}

BlockDecomposition::Block BlockDecomposition::block_on(const CutForm& form,
                                                       const std::vector<VariableId>& members) {
    Block block{members, {}, {}, std::make_unique<Model>(), {}};
    for (const VariableId j : members) {
        const VariableId own =
            block.model->variables.push_back({.bounds = {0, 1}, .is_integer = true});
        if (form.fields[j] != 0) {
            block.shares.push_back({static_cast<int>(form.edges.size()) + index(j), own, own});
        }
        for (const auto [neighbour, edge] : form.neighbours[j]) {
            const auto place = std::ranges::find(members, neighbour) - members.begin();
            if (place >= index(own)) continue;
            block.shares.push_back({edge, VariableId{static_cast<int>(place)}, own});
        }
    }
    block.write_objective(Eigen::VectorXd::Ones(std::ssize(block.shares)));
    return block;
}

void BlockDecomposition::iterate(const Deadline& deadline) {
    const std::optional<double> bound = minimise_blocks(deadline);
    if (!bound) return;
    work_ += bundle_.step(*bound > bound_);
    bound_ = std::max(bound_, *bound);
}

std::optional<double> BlockDecomposition::minimise_blocks(const Deadline& deadline) {
    std::vector<double> unshared = weights_;
    double sum = form_.constant;
    double magnitude = std::abs(form_.constant);
    std::size_t summands = weights_.size() + blocks_.size();
    for (int b = 0; b < std::ssize(blocks_); ++b) {
        Block& block = blocks_[b];
        const Eigen::VectorXd& weights = bundle_.shares(b);
        block.write_objective(weights);
        const auto minimum = block.elimination ? block.elimination->run(deadline) : std::nullopt;
        if (!minimum) return std::nullopt;
        work_ += block.elimination->work();
        sum += minimum->bound;
        block.minimiser = minimum->point;
        summands += block.shares.size();
        Eigen::VectorXf values(weights.size());
        for (int k = 0; k < weights.size(); ++k) {
            const auto [feature, first, second] = block.shares[k];
            const double other = first == second ? 0 : minimum->point[second];
            values[k] = minimum->point[first] == other ? 0 : 1;
            unshared[feature] -= weights[k];
            magnitude += std::abs(weights[k]) + std::abs(weights_[feature]);
        }
        bundle_.add_minimiser(b, std::move(values));
    }
    for (const double weight : unshared) sum += std::min(weight, 0.0);
    // No sum here or in an objective has more summands, and together they count each weight less
    // than this many times.
    constexpr double kUses = 8;
    const double bound = round_down(
        sum - (form_.error + kUses * static_cast<double>(summands) * kEpsilon * magnitude));
    return std::isfinite(bound) ? std::optional(bound) : std::nullopt;
}

Point BlockDecomposition::decode(const Deadline& deadline) {
    constexpr int kSweeps = 2;  // The second mends what later blocks of the first have opened up.
    Point point(form_.fields.size(), 0.5);
    for (const Block& block : blocks_) {
        // A block without fields has a second minimum, with the sides exchanged.
        double disagreement = 0;
        for (const VariableId j : block.minimiser.ids()) {
            disagreement += std::abs(point[block.members[index(j)]] - block.minimiser[j]);
        }
        const auto is_field = [](const Share& share) { return share.first == share.second; };
        const bool exchanges = 2 * disagreement > block.minimiser.size() &&
                               std::ranges::none_of(block.shares, is_field);
        for (const VariableId j : block.minimiser.ids()) {
            point[block.members[index(j)]] =
                exchanges ? 1 - block.minimiser[j] : block.minimiser[j];
        }
    }
    const auto weights = Eigen::VectorXd::Map(weights_.data(), std::ssize(weights_));
    for (int sweep = 0; sweep < kSweeps; ++sweep) {
        for (Block& block : blocks_) {
            block.write_objective(weights(block.features()), slopes_from_outside(block, point));
            const auto minimum =
                block.elimination ? block.elimination->run(deadline) : std::nullopt;
            if (!minimum) return point;
            work_ += block.elimination->work();
            for (const VariableId j : minimum->point.ids()) {
                point[block.members[index(j)]] = minimum->point[j];
            }
        }
    }
    return point;
}

Point BlockDecomposition::slopes_from_outside(const Block& block, const Point& point) const {
    Point slopes;
    for (const VariableId j : block.members) {
        double slope = 0;
        for (const auto [neighbour, edge] : form_.neighbours[j]) {
            if (std::ranges::find(block.members, neighbour) != block.members.end()) continue;
            slope += weights_[edge] * (1 - 2 * point[neighbour]);
        }
        slopes.push_back(slope);
    }
    return slopes;
}

}  // namespace rltasl
