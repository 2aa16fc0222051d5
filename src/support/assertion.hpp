#pragma once

#include <stdexcept>
#include <string>

namespace rltasl {

#ifdef RLTASL_ASSERTIONS
constexpr bool kChecksInvariants = true;
#else
constexpr bool kChecksInvariants = false;
#endif

/// It throws, so that the program still answers, with an internal failure.
[[noreturn]] inline void fail_assertion(const char* condition) {
    throw std::logic_error(std::string("the invariant ") + condition + " fails");
}

}  // namespace rltasl

/// States an invariant, which builds with tests or sanitizers check.
#define RLTASL_ASSERT(condition) \
    (::rltasl::kChecksInvariants && !(condition) ? ::rltasl::fail_assertion(#condition) : void())
