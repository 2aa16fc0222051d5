#include "lp/engines/assertion_guard.hpp"

#include <CoinError.hpp>
#include <atomic>
#include <csetjmp>
#include <utility>

namespace rltasl::lp {
namespace {

thread_local std::jmp_buf* landing = nullptr;
std::atomic<std::int64_t> survived = 0;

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

void leave_guarded_call() {
    if (landing == nullptr) return;
    ++survived;
    std::longjmp(*landing, 1);
}

std::int64_t survived_assertions() { return survived; }

}  // namespace rltasl::lp
