#include "lp/assertion_guard.hpp"

#include <CoinError.hpp>
#include <cassert>
#include <csetjmp>
#include <cstdio>
#include <cstdlib>
#include <utility>

namespace rltasl::lp {
namespace {

thread_local std::jmp_buf* landing = nullptr;

class LandingScope {
  public:
    explicit LandingScope(std::jmp_buf* own) : outer_(std::exchange(landing, own)) {}
    ~LandingScope() { landing = outer_; }

  private:
    std::jmp_buf* outer_;
};

}  // namespace

bool survives_assertions(const std::function<void()>& call) {
    std::jmp_buf here;
    const LandingScope scope(&here);
    if (setjmp(here) != 0) return false;
    try {
        call();
    } catch (const CoinError&) {  // It is no std::exception, so nothing else would catch it.
        return false;
    }
    return true;
}

}  // namespace rltasl::lp

#ifdef __GLIBC__
/// Takes the place of glibc's. It cannot throw, since its callers were compiled to expect none.
extern "C" [[gnu::weak]] void __assert_fail(const char* assertion, const char* file, unsigned line,
                                            const char* function) noexcept {
    if (rltasl::lp::landing != nullptr) std::longjmp(*rltasl::lp::landing, 1);
    std::fprintf(stderr, "%s:%u: %s: Assertion `%s' failed.\n", file, line, function, assertion);
    std::abort();
}
#endif
