#pragma once

#include <cstdint>
#include <optional>

#include "model/interval.hpp"
#include "model/result.hpp"
#include "support/deadline.hpp"
#include "support/work.hpp"

namespace rltasl {

/// What can stop a search before its gap is closed.
struct Limits {
    Deadline deadline{};
    std::int64_t nodes = std::numeric_limits<std::int64_t>::max();
    Work work = kInfinity;
    double memory = kInfinity;  ///< Bytes that the process may hold.

    [[nodiscard]] std::optional<Status> reached(std::int64_t nodes_done, Work work_done) const;
};

/// The least of the machine's memory and the caps of the process and of its container.
[[nodiscard]] double available_bytes();

}  // namespace rltasl
