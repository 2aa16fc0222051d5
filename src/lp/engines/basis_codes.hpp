#pragma once

#include <vector>

#include "lp/engine.hpp"

/// HiGHS, CPLEX and Xpress number the statuses in a basis alike.
namespace rltasl::lp {

constexpr int kCodeAtLower = 0;
constexpr int kCodeBasic = 1;
constexpr int kCodeAtUpper = 2;
constexpr int kCodeFree = 3;

[[nodiscard]] inline std::vector<int> to_codes(const std::vector<BasisStatus>& statuses) {
    std::vector<int> codes(statuses.size(), kCodeFree);
    for (std::size_t i = 0; i < codes.size(); ++i) {
        if (statuses[i] == BasisStatus::kAtLower) codes[i] = kCodeAtLower;
        if (statuses[i] == BasisStatus::kBasic) codes[i] = kCodeBasic;
        if (statuses[i] == BasisStatus::kAtUpper) codes[i] = kCodeAtUpper;
    }
    return codes;
}

[[nodiscard]] inline std::vector<BasisStatus> from_codes(const std::vector<int>& codes) {
    std::vector<BasisStatus> statuses(codes.size(), BasisStatus::kFree);
    for (std::size_t i = 0; i < codes.size(); ++i) {
        if (codes[i] == kCodeAtLower) statuses[i] = BasisStatus::kAtLower;
        if (codes[i] == kCodeBasic) statuses[i] = BasisStatus::kBasic;
        if (codes[i] == kCodeAtUpper) statuses[i] = BasisStatus::kAtUpper;
    }
    return statuses;
}

/// The status of the same quantity with its sign changed.
[[nodiscard]] inline BasisStatus mirrored(BasisStatus status) {
    if (status == BasisStatus::kAtLower) return BasisStatus::kAtUpper;
    return status == BasisStatus::kAtUpper ? BasisStatus::kAtLower : status;
}

}  // namespace rltasl::lp
