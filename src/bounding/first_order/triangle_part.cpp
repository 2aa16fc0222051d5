#include "bounding/first_order/triangle_part.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <utility>

namespace rltasl {
namespace {

/// Where one of the four entries of a triangle stands in the tiles.
std::size_t tiled(std::size_t triangle, std::size_t entry) {
    return (triangle / kTile * 4 + entry) * kTile + triangle % kTile;
}

}  // namespace

void TrianglePart::assign(std::vector<Triangle> triangles) {
    triangles_ = std::move(triangles);
    blocks_.columns.assign(std::size_t{4} * padded(static_cast<int>(triangles_.size())),
                           layout_.width - 1);
    parts_.resize(blocks_.columns.size());
    for (std::size_t k = 0; k < triangles_.size(); ++k) {
        blocks_.columns[tiled(k, 0)] = index(Lifting::kConstant);
        for (int side = 0; side < 3; ++side) {
            blocks_.columns[tiled(k, side + 1)] = triangles_[k][side];
        }
    }
}

Floats TrianglePart::renew(const Floats& z, std::span<const float> t) {
    using Entry = std::pair<Triangle, std::array<float, 4>>;
    std::vector<Entry> entries;
    for (std::size_t k = 0; k < triangles_.size(); ++k) {
        const std::array state{t[tiled(k, 0)], t[tiled(k, 1)], t[tiled(k, 2)], t[tiled(k, 3)]};
        if (std::ranges::min(state) < 0) entries.emplace_back(triangles_[k], state);
    }
    const auto kept = std::ssize(entries);
    for (const Triangle& triangle : most_violated(z)) {
        if (std::ranges::binary_search(entries.begin(), entries.begin() + kept, triangle, {},
                                       &Entry::first)) {
            continue;
        }
        const auto [a, b, c] = std::array{z[triangle[0]], z[triangle[1]], z[triangle[2]]};
        entries.emplace_back(triangle, std::array{(1 + a + b + c) / 2, (1 - a + b - c) / 2,
                                                  (1 + a - b - c) / 2, (1 - a - b + c) / 2});
    }
    std::ranges::sort(entries, {}, &Entry::first);

    std::vector<Triangle> triangles;
    Floats state(std::size_t{4} * padded(static_cast<int>(entries.size())), 0.5F);
    for (const auto& [triangle, own] : entries) {
        for (int entry = 0; entry < 4; ++entry) state[tiled(triangles.size(), entry)] = own[entry];
        triangles.push_back(triangle);
    }
    assign(std::move(triangles));
    return state;
}

/// At most one for each pair of variables, which spreads them over the matrix.
std::vector<Triangle> TrianglePart::most_violated(const Floats& z) const {
    const int order = layout_.order;
    const auto column = [&](int i, int j) {
        return layout_.moment_columns[i * layout_.stride + j];
    };
    Eigen::ArrayXXf moments(order, order);
    for (int i = 1; i < order; ++i) {
        for (int k = i + 1; k < order; ++k) moments(k, i) = z[column(i, k)];
    }
    // The point is rough, so a smaller violation may vanish by itself.
    constexpr float kLeastViolation = 0.08F;
    std::vector<std::pair<float, Triangle>> violated;
    for (int i = 1; i < order; ++i) {
        for (int j = i + 1; j + 1 < order; ++j) {
            const float a = moments(j, i);
            const auto b = moments.col(i).tail(order - j - 1);
            const auto c = moments.col(j).tail(order - j - 1);
            const auto excess = ((b + c).abs() - a).max((b - c).abs() + a);
            if (!(excess.maxCoeff() > 1 + kLeastViolation)) continue;
            int k = 0;
            const float worst = excess.maxCoeff(&k);
            violated.push_back(
                {-worst, {column(i, j), column(i, j + 1 + k), column(j, j + 1 + k)}});
        }
    }
    constexpr int kNewPerVariable = 3;  // More would save rounds, and slow each iteration.
    const int count = std::min(static_cast<int>(violated.size()), kNewPerVariable * order);
    std::ranges::nth_element(violated, violated.begin() + count);
    std::vector<Triangle> triangles(count);
    for (int k = 0; k < count; ++k) triangles[k] = violated[k].second;
    return triangles;
}

void TrianglePart::step(const Floats& z, float relaxation, float* t, Floats& b) {
    kernels_.step_blocks(blocks_.tiles(), z.data(), relaxation, t, parts_.data());
    for (std::size_t tile = 0; tile < parts_.size(); tile += std::size_t{4} * kTile) {
        for (std::size_t k = tile + kTile; k < tile + std::size_t{4} * kTile; ++k) {
            b[blocks_.columns[k]] += parts_[k];
        }
    }
}

}  // namespace rltasl
