#include "bounding/buckets/proximal_bundle.hpp"

#include <algorithm>
#include <utility>

namespace rltasl {
ProximalBundle::ProximalBundle(const std::vector<double>& weights,
                               std::vector<std::vector<int>> features)
    : counts_(Eigen::VectorXd::Zero(std::ssize(weights))), consensus_(counts_) {
    const auto totals = Eigen::VectorXd::Map(weights.data(), counts_.size());
    if (const auto count = (totals.array() != 0).count(); count > 0)
        unit_ = totals.lpNorm<1>() / static_cast<double>(count);
    for (std::vector<int>& own : features) {
        counts_(own).array() += 1;
        blocks_.push_back({std::move(own)});
    }
    for (Block& block : blocks_) {
        block.centre = block.shares = totals(block.features).cwiseQuotient(counts_(block.features));
    }
}

void ProximalBundle::add_minimiser(int block, Eigen::VectorXf values) {
    constexpr std::size_t kMostMinimisers = 100;  // The mixture remembers the older ones.
    Block& own = blocks_[block];
    if (own.minimisers.empty()) {
        own.mixture = values.cast<double>();
        consensus_(own.features) += own.mixture.cwiseQuotient(counts_(own.features));
    }
    if (std::ranges::find(own.minimisers, values) != own.minimisers.end()) return;
    if (own.minimisers.size() == kMostMinimisers) own.minimisers.pop_front();
    own.minimisers.push_back(std::move(values));
}

Work ProximalBundle::step(bool is_best) {
    // The reach settles where a third of the steps succeed. On Chimera graphs that did better than
    // any reach that only fades.
    constexpr double kGrowth = 1.06;
    constexpr double kDecay = 0.97;
    constexpr int kPasses = 10;           // Sixty gave no better bounds.
    constexpr Work kWorkPerEntry = 2e-4;  // An estimate for a dense product in float.
    reach_ *= is_best ? kGrowth : kDecay;
    double entries = 0;
    for (Block& block : blocks_) {
        if (is_best) block.centre = block.shares;
        entries += static_cast<double>(block.minimisers.size() * block.features.size());
    }
    for (int pass = 0; pass < kPasses; ++pass) {
        for (Block& block : blocks_) improve_mixture(block);
    }
    for (Block& block : blocks_) update_shares(block);
    return kWorkPerEntry * kPasses * entries;
}

void ProximalBundle::update_shares(Block& block) const {
    block.shares = block.centre + reach_ * unit_ * (block.mixture - consensus_(block.features));
}

/// Moves it towards the best of the minimisers, as far as that pays.
void ProximalBundle::improve_mixture(Block& block) {
    update_shares(block);
    const Eigen::VectorXf costs = (block.shares / unit_).cast<float>();
    const Eigen::VectorXf* best = &block.minimisers.back();
    float least = costs.dot(*best);
    for (const Eigen::VectorXf& minimiser : block.minimisers) {
        const float cost = costs.dot(minimiser);
        if (cost < least) best = &minimiser;
        least = std::min(least, cost);
    }
    const Eigen::VectorXd move = best->cast<double>() - block.mixture;
    const Eigen::VectorXd mean_move = move.cwiseQuotient(counts_(block.features));
    const double gain = -block.shares.dot(move);
    if (!(gain > 0)) return;
    const double curvature = reach_ * unit_ * move.dot(move - mean_move);
    const double length = gain < curvature ? gain / curvature : 1;
    block.mixture += length * move;
    consensus_(block.features) += length * mean_move;
}

}  // namespace rltasl
