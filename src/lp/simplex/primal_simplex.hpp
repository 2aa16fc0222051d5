#pragma once

#include <optional>
#include <vector>

#include "lp/simplex/candidates.hpp"
#include "lp/simplex/vertex.hpp"

namespace rltasl::lp {

/// The primal simplex method, with the Devex weights and the ratio test of Harris (1973). It serves
/// after a change of costs, and to undo the dual method's shifts.
class PrimalSimplex {
  public:
    /// The vertex must outlive this.
    explicit PrimalSimplex(Vertex& vertex) : vertex_(vertex) {}

    /// Needs the vertex's factors and reduced costs, and values that are feasible. Those of its
    /// optimum may have drifted a little outside their bounds.
    [[nodiscard]] Outcome run(StepMeter& meter);

  private:
    struct Block {
        Entry pivot;  ///< The basic variable that reaches a bound, and its entry in the column.
        double length;
    };

    void refresh(const Deadline& deadline);
    void note_all_gains();
    void note_gain(int variable);
    [[nodiscard]] std::optional<Block> first_block(std::span<const PairEntry> column,
                                                   double direction) const;
    void move(int entering, double change, std::span<const PairEntry> column);
    [[nodiscard]] bool pivot(int entering, double direction, const Block& block,
                             std::span<const PairEntry> column);

    Vertex& vertex_;
    Candidates attractive_;
    std::vector<double> weights_;
};

}  // namespace rltasl::lp
