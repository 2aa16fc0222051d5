#pragma once

#include <cstdint>

namespace rltasl {

/// Every array that a kernel takes is padded with zeros to a multiple of this many floats.
constexpr int kTile = 16;

/// Blocks of bound factors of one degree, in tiles of kTile blocks. Within a tile they are stored
/// subset by subset, so that the transform runs across blocks with no shuffles.
struct BlockTiles {
    int degree;
    int tile_count;
    const std::int32_t* columns;  ///< For each entry, the column of the subset's product.
};

/// Dense rows of one size, anywhere in memory.
struct RowList {
    int size;
    int count;
    const float* const* rows;
};

/// Orthonormal vectors that are close to eigenvectors of a symmetric matrix. Each array has room
/// for `order` rows of `stride` floats.
struct Eigenbasis {
    int order;
    int stride;
    int excluded;  ///< The first rows of `vectors` span directions that are left out.
    int count;     ///< The rows in use, with the excluded ones.
    float* vectors;
    float* images;  ///< The matrix times each vector.
    float* values;  ///< One Rayleigh quotient for each vector.
    std::uint32_t seed;
};

/// The inner loops of the first-order bounder, compiled once for each instruction set.
struct Kernels {
    const char* name;

    float (*dot)(int size, const float* x, const float* y);

    /// y += factor·x.
    void (*add_multiple)(int size, float factor, const float* x, float* y);

    /// products[i] = rows[i]·x.
    void (*dot_rows)(RowList list, const float* x, float* products);

    /// y −= Σ factors[i]·rows[i].
    void (*subtract_rows)(RowList list, const float* factors, float* y);

    /// product = a·b, for a symmetric a of that order, and rows of `stride` floats in the others.
    void (*multiply)(const float* a, int order, const float* b, int stride, float* product);

    /// With w the clamp to [lower, 1]: t += relaxation·(z − w(t)), then b = 2·w(t) − t − pull.
    void (*step_box)(int size, const float* z, const float* lower, const float* pull,
                     float relaxation, float* t, float* b);

    /// With A the blocks' rows: t += relaxation·(Az − max(t, 0)), then writes the transform of |t|,
    /// whose entries add up by column to Aᵀ|t|.
    void (*step_blocks)(BlockTiles blocks, const float* z, float relaxation, float* t,
                        float* parts);

    /// Adds to each tile of b the tiles of parts[sources] from its start up to the next tile's.
    void (*add_gathered)(int tile_count, const std::int32_t* starts, const std::int32_t* sources,
                         const float* parts, float* b);

    /// sum += factor·Aᵀ min(t, 0), in double.
    void (*add_block_multipliers)(BlockTiles blocks, const float* t, double factor, double* sum);

    /// t += relaxation·(z[columns] − w), entry by entry.
    void (*step_gathered)(int size, const std::int32_t* columns, const float* z, const float* w,
                          float relaxation, float* t);

    /// Makes the vectors orthonormal again, and replaces those that depend on earlier ones.
    void (*orthonormalise)(Eigenbasis& basis);

    /// Moves the basis one step towards the positive eigenvectors of `matrix`, which should have
    /// changed little since the last call. Writes the positive part that they give.
    void (*track_positive_part)(const float* matrix, Eigenbasis& basis, float* positive_part);
};

enum class InstructionSet { kBaseline, kAvx2, kAvx512 };

/// The kernels for an instruction set, or null if this processor lacks it.
[[nodiscard]] const Kernels* kernels_for(InstructionSet instructions);

[[nodiscard]] const Kernels& fastest_kernels();

}  // namespace rltasl
