#pragma once

// The moment matrix changes little from one iteration to the next, and has few positive
// eigenvalues. So instead of decomposing it, each iteration takes one step of block steepest
// ascent from the last eigenvectors: it joins their residuals to the basis, and makes one sweep of
// Jacobi rotations within that. An error here slows convergence, but cannot spoil a bound.

#include "bounding/first_order/kernels/dense.hpp"

namespace rltasl::RLTASL_ISA {

inline float* vector(const Eigenbasis& basis, int i) { return basis.vectors + i * basis.stride; }
inline float* image(const Eigenbasis& basis, int i) { return basis.images + i * basis.stride; }

inline void randomise(Eigenbasis& basis, float* v) {
    for (int k = 0; k < basis.stride; ++k) {
        basis.seed = basis.seed * 1664525U + 1013904223U;
        v[k] = k < basis.order ? static_cast<float>(basis.seed >> 8U) * 0x1p-23F - 1 : 0;
    }
}

/// Makes vector i a unit vector that is orthogonal to those before it.
inline void orthonormalise_vector(Eigenbasis& basis, int i) {
    float* v = vector(basis, i);
    const auto earlier = [&](int j) { return vector(basis, j); };
    float squared = dot(basis.stride, v, v);
    for (int pass = 1;; ++pass) {
        // All overlaps are taken first, since they do not wait for each other.
        dot_each(basis.stride, i, earlier, v, image(basis, i));
        subtract_each(basis.stride, i, earlier, image(basis, i), v);
        const float before = squared;
        squared = dot(basis.stride, v, v);
        if (!(squared > 1e-10F * before && squared > 1e-20F && squared < 1e30F)) {
            randomise(basis, v);
            squared = dot(basis.stride, v, v);
        } else if (squared > 0.25F * before) {
            break;  // Otherwise too many digits cancelled, and it takes another pass.
        }
        constexpr int kMostPasses = 8;
        if (pass == kMostPasses) break;
    }
    assign_multiple(basis.stride, 1 / __builtin_sqrtf(squared), v, v);
}

inline void orthonormalise(Eigenbasis& basis) {
    for (int i = basis.excluded; i < basis.count; ++i) orthonormalise_vector(basis, i);
}

inline void compute_images(const float* matrix, Eigenbasis& basis, int first) {
    multiply({vector(basis, first), basis.stride, 1}, basis.count - first, basis.order, matrix,
             basis.stride, image(basis, first));
    for (int i = first; i < basis.count; ++i) {
        basis.values[i] = dot(basis.stride, vector(basis, i), image(basis, i));
    }
}

inline void join_residuals(Eigenbasis& basis) {
    const int tracked = basis.count;
    for (int i = basis.excluded; i < tracked && basis.count < basis.order; ++i) {
        float* residual = vector(basis, basis.count);
        assign_multiple(basis.stride, 1, image(basis, i), residual);
        add_multiple(basis.stride, -basis.values[i], vector(basis, i), residual);
        orthonormalise_vector(basis, basis.count++);
    }
}

/// Decouples vectors i + lane and j − lane, for `count` lanes, and leaves the higher value of each
/// pair with the first. The pairs share no vector, so their angles are found side by side.
inline void jacobi_rotations(Eigenbasis& basis, int i, int j, int count, bool wanted) {
    const int stride = basis.stride;
    float firsts[kLanes] = {};
    float seconds[kLanes] = {};
    float couplings[kLanes] = {};
    for (int lane = 0; lane < count; ++lane) {
        firsts[lane] = basis.values[i + lane];
        seconds[lane] = basis.values[j - lane];
        couplings[lane] = dot(stride, vector(basis, i + lane), image(basis, j - lane));
    }
    const Lanes a = load(firsts);
    const Lanes b = load(seconds);
    const Lanes coupling = load(couplings);
    const Lanes squared = coupling * coupling;
    const Lanes half_gap = (a - b) / 2;
    const Lanes radius = square_root(half_gap * half_gap + squared);
    const Lanes x = half_gap >= 0 ? radius + half_gap : coupling;
    const Lanes y = half_gap >= 0 ? coupling : radius - half_gap;
    const Lanes squared_length = x * x + y * y;
    const Lanes inverse_length = 1 / square_root(squared_length);
    const Lanes cosine = x * inverse_length;
    const Lanes sine = y * inverse_length;
    // Coupling between negative directions matters only if it could hide a positive one.
    const Lanes harmless = wanted ? Lanes{} : a < 0 ? 0.01F * a * b : Lanes{};
    const Lanes negligible = larger(harmless, 1e-12F * (a * a + b * b) + 1e-30F);
    const auto is_due = (a < b || squared > negligible) && squared_length > 1e-30F;
    for (int lane = 0; lane < count; ++lane) {
        if (is_due[lane] == 0) continue;
        rotate(stride, cosine[lane], sine[lane], vector(basis, i + lane), vector(basis, j - lane));
        rotate(stride, cosine[lane], sine[lane], image(basis, i + lane), image(basis, j - lane));
        const float mean = (firsts[lane] + seconds[lane]) / 2;
        basis.values[i + lane] = mean + radius[lane];
        basis.values[j - lane] = mean - radius[lane];
    }
}

inline void track_positive_part(const float* matrix, Eigenbasis& basis, float* positive_part) {
    const int first = basis.excluded;
    const int tracked = basis.count;
    compute_images(matrix, basis, first);
    join_residuals(basis);
    compute_images(matrix, basis, tracked);
    // Pairs are taken along antidiagonals. That equals the cyclic order by rows, which also sorts
    // the values.
    for (int sum = 2 * first + 1; sum < tracked + basis.count - 1; ++sum) {
        const int start = sum - first < basis.count ? first : sum - basis.count + 1;
        const int stop = 2 * tracked < sum ? tracked : (sum + 1) / 2;
        for (int i = start; i < stop; i += kLanes) {
            jacobi_rotations(basis, i, sum - i, stop - i < kLanes ? stop - i : kLanes,
                             tracked < basis.order);
        }
    }

    int end = first;  // Of the positive ones.
    for (int i = first; i < basis.count; ++i) {
        if (basis.values[i] > 0) end = i + 1;
    }
    for (int i = first; i < end; ++i) {
        const float value = basis.values[i] > 0 ? basis.values[i] : 0;
        assign_multiple(basis.stride, value, vector(basis, i), image(basis, i));
    }
    multiply({image(basis, first), 1, basis.stride}, basis.order, end - first, vector(basis, first),
             basis.stride, positive_part);

    // A few negative ones stay, to be ready when they turn positive. A complete basis needs no
    // residuals, so it is the cheaper one if few vectors would be dropped.
    constexpr int kGuards = 3;
    const int wanted = end + kGuards;
    const bool keep_all =
        basis.count == basis.order && 5 * (wanted - first) > 2 * (basis.order - first);
    if (!keep_all && wanted < basis.count) basis.count = wanted;
}

}  // namespace rltasl::RLTASL_ISA
