#pragma once

#include <vector>

#include "bounding/bounder.hpp"
#include "rlt/lifted_model.hpp"
#include "structure/cliques.hpp"

namespace rltasl {

/// Lasserre's relaxation with the sparsity of Waki, Kim, Kojima and Muramatsu (2006): a moment
/// matrix for each clique, and a localising matrix for each constraint within it.
class MomentRelaxation final : public Bounder {
  public:
    /// Small cliques get this order, and the others as much as suits their size and the model's
    /// degree. The references must outlive this.
    MomentRelaxation(const LiftedModel& lifted, const std::vector<Clique>& cliques, int order);

    /// The box must be finite. The bound has a point, but nothing to branch by.
    [[nodiscard]] Bound bound(const BoundRequest& request) override;

    /// An estimate for one bound. It is infinite if the matrices would not fit in memory.
    [[nodiscard]] Work work() const;

    /// Of the moment matrix of one clique.
    struct Basis {
        std::vector<VariableId> variables;
        int order;
    };

  private:
    const LiftedModel& lifted_;
    const std::vector<Clique>& cliques_;
    std::vector<Basis> bases_;
};

/// The order whose moments just cover the model's monomials.
[[nodiscard]] inline int least_order(const Model& model) { return (model.degree() + 1) / 2; }

}  // namespace rltasl
