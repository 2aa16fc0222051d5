#pragma once

#include <functional>

namespace rltasl::lp {

/// Runs `call`, and returns false if an assertion fails inside it or it throws a CoinError.
///
/// Distributions build Clp and Cbc with assertions, some of which valid problems can trip (Clp's
/// issue 173), and an abort would lose the whole run. The call is left without unwinding, so what
/// it allocated leaks, and the objects that it worked on must be abandoned, not even destroyed.
/// This works with glibc; elsewhere the process aborts as usual.
[[nodiscard]] bool survives_assertions(const std::function<void()>& call);

}  // namespace rltasl::lp
