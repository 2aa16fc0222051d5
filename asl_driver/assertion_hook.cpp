// This replaces a function of the C library for the whole process. So it belongs to the program,
// and is never linked into a host of the library.

#include <cassert>
#include <cstdio>
#include <cstdlib>

#include "lp/engines/assertion_guard.hpp"

#ifdef __GLIBC__
/// It cannot throw, since its callers were compiled to expect none.
extern "C" void __assert_fail(const char* assertion, const char* file, unsigned line,
                              const char* function) noexcept {
    rltasl::lp::leave_guarded_call();
    std::fprintf(stderr, "%s:%u: %s: Assertion `%s' failed.\n", file, line, function, assertion);
    std::abort();
}
#endif
