#pragma once

#include <optional>
#include <vector>

#include "model/model.hpp"
#include "structure/elimination_order.hpp"
#include "support/deadline.hpp"
#include "support/work.hpp"

namespace rltasl {

/// Minimises a polynomial of binaries without constraints by dynamic programming (Bertelè and
/// Brioschi, 1972). The cost is known beforehand, and is exponential only in the treewidth.
class BucketElimination {
  public:
    struct Minimum {
        Point point;
        double bound;
    };

    /// Gives nothing for any other kind of model, if the tables would take too much memory, or if
    /// the deadline comes first. The model must minimise, and outlive the result.
    [[nodiscard]] static std::optional<BucketElimination> plan(const Model& model, double bytes,
                                                               const Deadline& deadline = {});

    [[nodiscard]] Work work() const;

    /// Gives nothing if the deadline comes first.
    [[nodiscard]] std::optional<Minimum> run(const Deadline& deadline) const;

  private:
    BucketElimination(const Polynomial& objective, std::vector<Bucket> buckets);

    [[nodiscard]] double bytes() const;

    const Polynomial* objective_;
    std::vector<Bucket> buckets_;  ///< Neighbours are sorted by their own turn.
    IndexedVector<VariableId, int> turns_;
};

}  // namespace rltasl
