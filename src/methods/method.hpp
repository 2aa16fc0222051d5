#pragma once

#include <optional>
#include <span>

#include "context/context.hpp"

namespace rltasl {

/// A way to settle a presolved model. It leaves the point in the incumbent, and gives nothing if it
/// does not apply or cannot finish. The next one then has its turn.
using Method = std::optional<SearchOutcome>(const Task&);

struct ListedMethod {
    std::string_view name;
    Method* run;
};

/// In the order of their calls. The last one settles every model.
[[nodiscard]] std::span<const ListedMethod> methods();

}  // namespace rltasl
