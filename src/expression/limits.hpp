#pragma once

/// What the reader refuses. docs/results.md states these.
namespace rltasl::limits {

constexpr int kDeclaredSize = 5'000'000;  ///< Variables; likewise constraints and objectives.
constexpr int kNesting = 500'000;
constexpr int kDegree = 100;

}  // namespace rltasl::limits
