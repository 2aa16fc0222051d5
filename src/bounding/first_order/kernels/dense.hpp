#pragma once

#include "bounding/first_order/kernels/lanes.hpp"

namespace rltasl::RLTASL_ISA {

constexpr int kVectorsPerTile = kTile / kLanes;

inline float dot(int size, const float* x, const float* y) {
    Lanes sums[kVectorsPerTile] = {};
    for (int k = 0; k < size; k += kTile) {
        for (int v = 0; v < kVectorsPerTile; ++v) {
            sums[v] += load(x + k + v * kLanes) * load(y + k + v * kLanes);
        }
    }
    for (int v = 1; v < kVectorsPerTile; ++v) sums[0] += sums[v];
    return sum_of(sums[0]);
}

inline void add_multiple(int size, float factor, const float* x, float* y) {
    for (int k = 0; k < size; k += kLanes) store(y + k, load(y + k) + factor * load(x + k));
}

inline void assign_multiple(int size, float factor, const float* x, float* y) {
    for (int k = 0; k < size; k += kLanes) store(y + k, factor * load(x + k));
}

/// (x, y) becomes (cosine·x + sine·y, cosine·y − sine·x).
inline void rotate(int size, float cosine, float sine, float* x, float* y) {
    for (int k = 0; k < size; k += kLanes) {
        const Lanes a = load(x + k);
        const Lanes b = load(y + k);
        store(x + k, cosine * a + sine * b);
        store(y + k, cosine * b - sine * a);
    }
}

/// A matrix whose entry (i, k) is at i·row_step + k·column_step.
struct Strided {
    const float* entries;
    int row_step;
    int column_step;
};

template <int kRows>
void multiply_rows(Strided a, int inner, const float* b, int stride, float* product) {
    for (int j = 0; j < stride; j += kTile) {
        Lanes sums[kRows][kVectorsPerTile] = {};
        for (int k = 0; k < inner; ++k) {
#pragma GCC unroll 8
            for (int i = 0; i < kRows; ++i) {
                const float factor = a.entries[i * a.row_step + k * a.column_step];
#pragma GCC unroll 4
                for (int v = 0; v < kVectorsPerTile; ++v) {
                    sums[i][v] += factor * load(b + k * stride + j + v * kLanes);
                }
            }
        }
#pragma GCC unroll 8
        for (int i = 0; i < kRows; ++i) {
#pragma GCC unroll 4
            for (int v = 0; v < kVectorsPerTile; ++v) {
                store(product + i * stride + j + v * kLanes, sums[i][v]);
            }
        }
    }
}

/// product = a·b, where a is `rows` by `inner`, and the others have rows of `stride` floats.
/// It takes as many rows at once as keep eight sums in registers.
template <int kRows = 8 / kVectorsPerTile>
void multiply(Strided a, int rows, int inner, const float* b, int stride, float* product) {
    for (; rows >= kRows; rows -= kRows) {
        multiply_rows<kRows>(a, inner, b, stride, product);
        a.entries += kRows * a.row_step;
        product += kRows * stride;
    }
    if constexpr (kRows > 1) multiply<kRows / 2>(a, rows, inner, b, stride, product);
}

inline void multiply_square(const float* a, int order, const float* b, int stride, float* product) {
    multiply({a, order, 1}, order, order, b, stride, product);
}

}  // namespace rltasl::RLTASL_ISA
