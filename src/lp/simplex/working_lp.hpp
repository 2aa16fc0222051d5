#pragma once

#include <cstdint>
#include <vector>

#include "lp/simplex/vertex.hpp"

namespace rltasl::lp {

/// Keeps a vertex on the part of a problem that matters, since a simplex method pays for every row
/// and column in every step. It hides fixed columns, and idle rows until a solution violates them.
/// Small changes reach the vertex as updates of its factors; after large ones it is built again.
class WorkingLp {
  public:
    /// The vertex must outlive this.
    explicit WorkingLp(Vertex& vertex) : vertex_(vertex) {}

    // As for an Engine.
    void load(const Problem& problem);
    void replace_rows(const Rows& rows, std::span<const int> origins);
    void append_rows(const Rows& rows, int first);
    void set_column_bounds(int column, double lower, double upper);
    void set_cost(std::span<const double> cost);
    [[nodiscard]] Basis basis() const;
    void set_basis(const Basis& basis);

    /// Sets a basis, which may be empty, and trusts nothing else that the vertex has.
    void start_afresh(const Basis& basis);

    /// Brings the changes to the vertex, and leaves that with factors.
    void catch_up(const Deadline& deadline);

    /// Whether hidden rows could change the outcome of the vertex. `catch_up` then shows them.
    [[nodiscard]] bool asks_for_rows(Outcome outcome);

    /// Of the whole problem, at the last `asks_for_rows`.
    [[nodiscard]] const std::vector<double>& point() const { return point_; }
    [[nodiscard]] const Problem& problem() const { return problem_; }
    [[nodiscard]] double hidden_cost() const { return hidden_cost_; }

    /// The problem's row for one of the vertex's; negative if it has been deleted.
    [[nodiscard]] int row_at(int place) const { return shown_rows_[place].row; }

  private:
    // In place of a place in the vertex.
    static constexpr int kHidden = -1;
    static constexpr int kUnseen = -2;  ///< A new row, which may or may not be hidden.
    static constexpr int kWanted = -3;

    /// A row that has left the problem stays in the vertex without sides, until that is built
    /// again.
    static constexpr int kDeleted = -1;

    struct ShownRow {
        int row;
        double hidden_part;  ///< Of its activity, from the hidden columns.
    };

    [[nodiscard]] bool update(const Deadline& deadline);
    void rebuild(const Deadline& deadline);
    void show_columns();
    [[nodiscard]] bool must_show(int i);
    [[nodiscard]] bool is_idle(int i) const;
    [[nodiscard]] bool is_implied(int i) const;
    void show_row(int i);
    [[nodiscard]] std::pair<double, double> sides_of(const ShownRow& shown) const;
    void take_start();

    Vertex& vertex_;
    Problem problem_;
    Basis start_;             ///< It may be empty, or lack the last rows.
    bool has_start_ = false;  ///< Whether that takes the place of the vertex's basis.
    bool must_rebuild_ = true;
    std::size_t clutter_ = 0;  ///< The lines that the vertex could have hidden since it was built.

    std::vector<int> shown_columns_;
    std::vector<ShownRow> shown_rows_;
    std::vector<int> column_places_;
    std::vector<int> row_places_;
    double hidden_cost_ = 0;
    std::vector<double> point_;

    bool has_many_rows_ = false;
    std::int64_t starts_ = 0;              ///< A clock that counts bases.
    std::vector<std::int64_t> needed_at_;  ///< For each row, when it was last tight; or 0.

    // Scratch.
    std::vector<int> former_places_;
    std::vector<std::int64_t> former_needs_;
    std::vector<int> wanted_;
};

}  // namespace rltasl::lp
