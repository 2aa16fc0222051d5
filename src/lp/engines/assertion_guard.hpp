#pragma once

#include <cstdint>
#include <functional>

namespace rltasl::lp {

/// Runs `call`, and returns false if an assertion fails inside it or it throws a CoinError.
///
/// Distributions build Clp and Cbc with assertions, some of which valid problems can trip (Clp's
/// issue 173), and an abort would lose the whole run. The call is left without unwinding, so what
/// it allocated leaks, and the objects that it worked on must be abandoned, not even destroyed.
/// It takes a program whose handler of assertions calls `leave_guarded_call`. Any other aborts.
[[nodiscard]] bool survives_assertions(const std::function<void()>& call);

/// Jumps out of the call that this thread is running under `survives_assertions`, if there is one.
void leave_guarded_call();

/// How often that has happened in the process.
[[nodiscard]] std::int64_t survived_assertions();

}  // namespace rltasl::lp
