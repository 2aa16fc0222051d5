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

/// Rows in one pass. They share the loads of the other operand, and its stores.
constexpr int kRowsPerPass = 4;

/// products[i] = row(i)·x.
template <typename Row>
void dot_each(int size, int count, Row row, const float* x, float* products) {
    int i = 0;
    for (; i + kRowsPerPass <= count; i += kRowsPerPass) {
        Lanes sums[kRowsPerPass] = {};
        for (int k = 0; k < size; k += kLanes) {
            for (int r = 0; r < kRowsPerPass; ++r) sums[r] += load(row(i + r) + k) * load(x + k);
        }
        for (int r = 0; r < kRowsPerPass; ++r) products[i + r] = sum_of(sums[r]);
    }
    for (; i < count; ++i) products[i] = dot(size, row(i), x);
}

/// y −= Σ factors[i]·row(i).
template <typename Row>
void subtract_each(int size, int count, Row row, const float* factors, float* y) {
    int i = 0;
    for (; i + kRowsPerPass <= count; i += kRowsPerPass) {
        // Copies, which a store to y cannot change.
        const float* rows[kRowsPerPass];
        float own[kRowsPerPass];
        for (int r = 0; r < kRowsPerPass; ++r) {
            rows[r] = row(i + r);
            own[r] = factors[i + r];
        }
        for (int k = 0; k < size; k += kLanes) {
            Lanes rest = load(y + k);
            for (int r = 0; r < kRowsPerPass; ++r) rest -= own[r] * load(rows[r] + k);
            store(y + k, rest);
        }
    }
    for (; i < count; ++i) add_multiple(size, -factors[i], row(i), y);
}

inline void dot_rows(RowList list, const float* x, float* products) {
    const auto row = [&](int i) { return list.rows[i]; };
    dot_each(list.size, list.count, row, x, products);
}

inline void subtract_rows(RowList list, const float* factors, float* y) {
    const auto row = [&](int i) { return list.rows[i]; };
    subtract_each(list.size, list.count, row, factors, y);
}

inline void assign_multiple(int size, float factor, const float* x, float* y) {
    for (int k = 0; k < size; k += kLanes) store(y + k, factor * load(x + k));
}

/// (x, y) becomes (cosine·x + sine·y, cosine·y − sine·x).
inline void rotate(int size, float cosine, float sine, float* x, float* y) {
    for (int tile = 0; tile < size; tile += kTile) {
        for (int k = tile; k < tile + kTile; k += kLanes) {
            const Lanes a = load(x + k);
            const Lanes b = load(y + k);
            store(x + k, cosine * a + sine * b);
            store(y + k, cosine * b - sine * a);
        }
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
