#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "bounding/buckets/bucket_elimination.hpp"
#include "bounding/buckets/proximal_bundle.hpp"
#include "structure/cut_form.hpp"

namespace rltasl {

/// Bounds a sparse quadratic of binaries whose treewidth is too large for one elimination. Blocks
/// that overlap share out each weight, and the sum of their exact minima is a bound. A bundle
/// method moves the shares until the blocks agree (Komodakis, Paragios and Tziritas, 2007).
class BlockDecomposition {
  public:
    /// Gives nothing if the graph is too dense for blocks, or at the deadline. From level 0 on,
    /// each has larger blocks, which take three times as long and bound better.
    [[nodiscard]] static std::optional<BlockDecomposition> plan(const CutForm& form, int level,
                                                                const Deadline& deadline);

    /// Minimises every block, and takes a step.
    void iterate(const Deadline& deadline);

    /// Pastes the blocks' last minima together, and then minimises one block at a time with the
    /// rest fixed. It needs an iteration to have finished.
    [[nodiscard]] Point decode(const Deadline& deadline);

    /// The best so far.
    [[nodiscard]] double bound() const { return bound_; }
    [[nodiscard]] Work work() const { return work_; }

  private:
    /// A block's part of an edge, or of a field if `second` is `first`. Those are its own numbers.
    struct Share {
        int feature;
        VariableId first;
        VariableId second;
    };

    struct Block {
        std::vector<VariableId> members;
        std::vector<Share> shares;
        Point minimiser;
        std::unique_ptr<Model> model;  ///< The elimination points to it.
        std::optional<BucketElimination> elimination;

        [[nodiscard]] std::vector<int> features() const;

        /// Σ weight·feature + Σ slope·x, with a weight for each share.
        void write_objective(const Eigen::VectorXd& weights, Point slopes);
        void write_objective(const Eigen::VectorXd& weights);
    };

    explicit BlockDecomposition(const CutForm& form);

    [[nodiscard]] static Block block_on(const CutForm& form,
                                        const std::vector<VariableId>& members);

    /// Nothing at the deadline.
    [[nodiscard]] std::optional<double> minimise_blocks(const Deadline& deadline);
    [[nodiscard]] Point slopes_from_outside(const Block& block, const Point& point) const;

    CutForm form_;
    std::vector<double> weights_;  ///< Of the features: the edges, and then the fields.
    std::vector<Block> blocks_;
    double bound_ = -kInfinity;
    ProximalBundle bundle_;
    Work work_ = 0;
};

}  // namespace rltasl
