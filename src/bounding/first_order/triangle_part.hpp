#pragma once

#include <array>
#include <span>
#include <vector>

#include "bounding/first_order/layout.hpp"

namespace rltasl {

/// The columns of the products of three variables, two at a time.
using Triangle = std::array<std::int32_t, 3>;

/// Triangle inequalities in the splitting: 1 ± sᵢsⱼ ± sᵢsₖ ± sⱼsₖ ≥ 0, with an even number of minus
/// signs, holds on the whole centred box (Padberg, 1989). The four of a triangle have the form of
/// a block of degree 2, and their state t is that of such blocks.
class TrianglePart {
  public:
    TrianglePart(const Layout& layout, const Kernels& kernels)
        : layout_(layout), kernels_(kernels) {}

    void assign(std::vector<Triangle> triangles);

    /// Keeps the triangles that have a multiplier, and adds those that z violates most. Returns
    /// their state.
    [[nodiscard]] Floats renew(const Floats& z, std::span<const float> t);

    /// t += relaxation·(Az − w), then adds Aᵀ(2w − t) to b.
    void step(const Floats& z, float relaxation, float* t, Floats& b);

    [[nodiscard]] const std::vector<Triangle>& triangles() const { return triangles_; }
    [[nodiscard]] const Layout::Blocks& blocks() const { return blocks_; }

  private:
    [[nodiscard]] std::vector<Triangle> most_violated(const Floats& z) const;

    const Layout& layout_;
    const Kernels& kernels_;
    std::vector<Triangle> triangles_;  ///< Sorted.
    Layout::Blocks blocks_{.degree = 2, .columns = {}};
    Floats parts_;
};

}  // namespace rltasl
