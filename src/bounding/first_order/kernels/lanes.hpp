#pragma once

// This folder is compiled once for each instruction set, into the namespace RLTASL_ISA. It calls
// no inline function from outside, not even from the standard library: the linker keeps a single
// copy of each, which could then hold instructions that the processor lacks.

#include "bounding/first_order/kernels.hpp"

namespace rltasl::RLTASL_ISA {

constexpr int kLanes = RLTASL_LANES;

using Lanes = float __attribute__((vector_size(kLanes * sizeof(float))));

inline Lanes load(const float* from) {
    Lanes lanes;
    __builtin_memcpy(&lanes, from, sizeof lanes);
    return lanes;
}

inline void store(float* to, Lanes lanes) { __builtin_memcpy(to, &lanes, sizeof lanes); }

inline Lanes broadcast(float value) { return value - Lanes{}; }
inline Lanes larger(Lanes a, Lanes b) { return a > b ? a : b; }
inline Lanes smaller(Lanes a, Lanes b) { return a < b ? a : b; }

inline Lanes square_root(Lanes lanes) {
    for (int lane = 0; lane < kLanes; ++lane) lanes[lane] = __builtin_sqrtf(lanes[lane]);
    return lanes;
}

inline Lanes gather(const float* from, const std::int32_t* positions) {
    // Plain loads: gather instructions are slower on many processors.
    const auto at = [&](int lane) { return from[static_cast<std::uint32_t>(positions[lane])]; };
#if RLTASL_LANES == 16
    return Lanes{at(0), at(1), at(2),  at(3),  at(4),  at(5),  at(6),  at(7),
                 at(8), at(9), at(10), at(11), at(12), at(13), at(14), at(15)};
#elif RLTASL_LANES == 8
    return Lanes{at(0), at(1), at(2), at(3), at(4), at(5), at(6), at(7)};
#else
    return Lanes{at(0), at(1), at(2), at(3)};
#endif
}

inline float sum_of(Lanes lanes) {
    using Four = float __attribute__((vector_size(4 * sizeof(float))));
    Four parts[kLanes / 4];
    __builtin_memcpy(parts, &lanes, sizeof lanes);
    for (int part = 1; part < kLanes / 4; ++part) parts[0] += parts[part];
    return (parts[0][0] + parts[0][2]) + (parts[0][1] + parts[0][3]);
}

}  // namespace rltasl::RLTASL_ISA
