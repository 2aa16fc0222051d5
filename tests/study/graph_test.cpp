#include "study/learning/graph.hpp"

#include <gtest/gtest.h>

namespace rltasl::study {
namespace {

Graph joined_triangles() { return {6, {{0, 1}, {1, 2}, {0, 2}, {2, 3}, {3, 4}, {4, 5}, {3, 5}}}; }

Graph complete(int size) {
    std::vector<Graph::Edge> edges;
    for (int a = 0; a < size; ++a) {
        for (int b = 0; b < a; ++b) edges.emplace_back(a, b);
    }
    return {size, edges};
}

TEST(Graph, DropsLoopsAndRepeats) { EXPECT_EQ(Graph(3, {{0, 1}, {1, 0}, {2, 2}}).edge_count(), 1); }

TEST(Graph, MeasuresTwoJoinedTriangles) {
    const Graph graph = joined_triangles();
    EXPECT_DOUBLE_EQ(density(graph), 7.0 / 15);
    EXPECT_DOUBLE_EQ(transitivity(graph), 6.0 / 10);
    EXPECT_NEAR(modularity(graph), 2 * (3.0 / 7 - 0.25), 1e-12);  // A community per triangle.
    EXPECT_EQ(treewidth_bound(graph), 2);
}

TEST(Graph, MeasuresAreZeroWithoutEdges) {
    for (const int size : {0, 1, 3}) {
        const Graph graph(size, {});
        EXPECT_EQ(density(graph), 0);
        EXPECT_EQ(transitivity(graph), 0);
        EXPECT_EQ(modularity(graph), 0);
        EXPECT_EQ(treewidth_bound(graph), 0);
    }
}

TEST(Modularity, IsZeroForACompleteGraph) { EXPECT_NEAR(modularity(complete(6)), 0, 1e-12); }

TEST(TreewidthBound, CountsTheEdgesThatEliminationAdds) {
    // The 3 × 3 grid has treewidth 3, though each of its subgraphs has a vertex of degree 2 or
    // less.
    std::vector<Graph::Edge> edges;
    for (int cell = 0; cell < 9; ++cell) {
        if (cell % 3 < 2) edges.emplace_back(cell, cell + 1);
        if (cell < 6) edges.emplace_back(cell, cell + 3);
    }
    EXPECT_EQ(treewidth_bound({9, edges}), 3);
}

TEST(TreewidthBound, IsExactForAStarAndAClique) {
    EXPECT_EQ(treewidth_bound({4, {{0, 1}, {0, 2}, {0, 3}}}), 1);
    EXPECT_EQ(treewidth_bound(complete(7)), 6);
}

}  // namespace
}  // namespace rltasl::study
