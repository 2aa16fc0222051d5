#pragma once

#include <cstdint>
#include <string_view>

namespace rltasl {

/// What one part of the solver has done.
struct Tally {
    std::string_view kind;  ///< Such as "separator".
    std::string_view name;
    std::int64_t calls = 0;
    std::int64_t successes = 0;
    double seconds = 0;  ///< Summed over the threads.
};

}  // namespace rltasl
