#pragma once

#include <Eigen/Core>
#include <deque>
#include <vector>

#include "support/work.hpp"

namespace rltasl {

/// Shares out the weight of each feature among the blocks that have it, to raise the sum of the
/// blocks' minima. A step maximises that sum over the minimisers that were seen so far, less a
/// penalty for leaving the best shares. It does so in the dual, by Frank and Wolfe's method, block
/// by block (Swoboda and Kolmogorov, 2019). A poor step cannot spoil a bound.
class ProximalBundle {
  public:
    ProximalBundle() = default;

    /// Starts from equal shares. `features` lists those of each block.
    ProximalBundle(const std::vector<double>& weights, std::vector<std::vector<int>> features);

    /// One for each of the block's features.
    [[nodiscard]] const Eigen::VectorXd& shares(int block) const { return blocks_[block].shares; }

    /// Notes the values of the features at a minimiser for the present shares.
    void add_minimiser(int block, Eigen::VectorXf values);

    /// Each block needs a minimiser. `is_best` says whether the present shares beat all before.
    Work step(bool is_best);

  private:
    struct Block {
        std::vector<int> features;
        Eigen::VectorXd shares{};
        Eigen::VectorXd centre{};   ///< The best shares.
        Eigen::VectorXd mixture{};  ///< Of its minimisers.
        std::deque<Eigen::VectorXf> minimisers{};
    };

    void update_shares(Block& block) const;
    void improve_mixture(Block& block);

    std::vector<Block> blocks_;
    Eigen::VectorXd counts_;     ///< Of the blocks that have each feature.
    Eigen::VectorXd consensus_;  ///< The mean of their mixtures.
    double unit_ = 1;            ///< The size of a typical weight.

    /// How far a share moves where its block disagrees with all others, in units. It starts low,
    /// as the first steps know few minimisers.
    double reach_ = 0.05;
};

}  // namespace rltasl
