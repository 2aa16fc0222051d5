#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "exact/linear_system.hpp"
#include "support/allowance.hpp"

namespace rltasl {

/// A whole number modulo a prime. Beside it goes a rough real value, by which pivots are chosen.
struct Residue {
    static constexpr int kBits = 62;
    static constexpr std::uint64_t kPrime = (std::uint64_t{1} << kBits) - 57;

    std::uint64_t value = 0;
    double rough = 0;

    [[nodiscard]] bool is_zero() const { return value == 0; }
    [[nodiscard]] bool may_be_zero() const { return value == 0; }
    [[nodiscard]] double nearest() const { return rough; }
};

/// The factors, modulo the prime, of a square and regular part of some linear equations.
class ModularLu {
  public:
    /// An equation of that part, and the unknown that it settles.
    struct Pivot {
        int equation;
        int unknown;
    };

    /// `freedom` is as for `solve_near`. Nothing if the allowance runs out.
    [[nodiscard]] static std::optional<ModularLu> of(std::vector<Equation<Residue>> equations,
                                                     std::span<const double> freedom,
                                                     Allowance& allowance);

    [[nodiscard]] const std::vector<Pivot>& pivots() const { return pivots_; }

    /// The entries that a solve visits.
    [[nodiscard]] std::size_t size() const { return lower_.size() + upper_.size(); }

    /// Turns the right sides of the pivots' equations into the values of their unknowns.
    void solve(std::span<std::uint64_t> values) const;

  private:
    /// The value at `target` gains `factor` times that at `source`.
    struct Update {
        int source;
        int target;
        std::uint64_t factor;
    };

    std::vector<Pivot> pivots_;
    std::vector<Update> lower_;
    std::vector<std::uint64_t> reciprocals_;  ///< Of the pivots.
    std::vector<Update> upper_;
};

}  // namespace rltasl
