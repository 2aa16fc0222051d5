#pragma once

#include <array>

#include "checkpoint/search_state.hpp"

namespace rltasl {

/// How a node came from its parent, for learning what branching on a variable gains.
struct Origin {
    VariableId variable{};
    bool is_upper = false;
    bool is_spatial = false;
    double distance = 0;      ///< How much of the variable's infeasibility the split removed.
    double parent_value = 0;  ///< The value of the parent's relaxation.
};

/// The average gain in the bound, for each unit of distance, from past splits of each variable.
class PseudoCosts {
  public:
    explicit PseudoCosts(int variable_count) : records_(variable_count) {}

    void record(const Origin& origin, double gain) {
        constexpr double kLeastDistance = 1e-6;  // Keeps the rate of a tiny move finite.
        const double rate = std::max(gain, 0.0) / std::max(origin.distance, kLeastDistance);
        records_[origin.variable][kind(origin)].add(rate);
        overall_[kind(origin)].add(rate);
    }

    [[nodiscard]] int observations(const Origin& origin) const {
        return records_[origin.variable][kind(origin)].count;
    }

    /// The gain to expect. A variable with no history is taken to be average.
    [[nodiscard]] double estimate(const Origin& origin) const {
        const Mean& own = records_[origin.variable][kind(origin)];
        return origin.distance * (own.count > 0 ? own : overall_[kind(origin)]).value;
    }

    [[nodiscard]] std::vector<StoredGain> stored() const {
        std::vector<StoredGain> gains;
        for (const VariableId j : records_.ids()) {
            for (int k = 0; k < kKinds; ++k) {
                const auto [value, count] = records_[j][k];
                if (count > 0) gains.push_back({j, k, value, count});
            }
        }
        return gains;
    }

    void restore(std::span<const StoredGain> gains) {
        for (const auto& [j, k, value, count] : gains) {
            if (k >= kKinds) continue;
            records_[j][k] = {value, count};
            overall_[k].add(value);
        }
    }

  private:
    static constexpr int kKinds = 4;

    struct Mean {
        double value = 1;
        int count = 0;

        void add(double sample) {
            // Deep in the tree, the gains near the root no longer say much.
            constexpr int kMemory = 50;
            count = std::min(count + 1, kMemory);
            value += (sample - value) / count;
        }
    };

    static int kind(const Origin& origin) {
        return (origin.is_spatial ? 2 : 0) + (origin.is_upper ? 1 : 0);
    }

    IndexedVector<VariableId, std::array<Mean, kKinds>> records_;
    std::array<Mean, kKinds> overall_;
};

}  // namespace rltasl
