#pragma once

#include <stdexcept>
#include <string>

namespace rltasl {

/// It throws, so that the program still answers, with an internal failure.
[[noreturn]] inline void fail_assertion(const char* condition) {
    throw std::logic_error(std::string("the invariant ") + condition + " fails");
}

}  // namespace rltasl

/// States an invariant. Every build checks it, so it must be cheap.
#define RLTASL_ASSERT(condition) ((condition) ? void() : ::rltasl::fail_assertion(#condition))
