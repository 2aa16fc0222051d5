// How the LP follows a box, and keeps what that leaves unchanged.

#include <algorithm>

#include "bounding/simplex/linear_relaxation.hpp"
#include "model/feasibility.hpp"
#include "support/deadline_poll.hpp"

namespace rltasl {

void LinearRelaxation::sync(const Box& box, const WarmStart* start, const Deadline& deadline,
                            bool may_be_rough) {
    if (!is_written_ || lp_.suits_only_this_box()) start_over();
    sync_columns(box);
    if (is_stale(lifted_.objective.columns(), lifted_.objective.inexactness().relative > 0))
        lp_.set_objective(rewritten(lifted_.objective));
    placements_.clear();
    sync_model_rows();
    sync_lines(deadline);
    first_extra_row_ = placements_.size();
    const auto* warm = dynamic_cast<const LpWarmStart*>(start);
    pool_ = warm != nullptr ? warm->pool : nullptr;
    sync_extra_rows(warm != nullptr ? warm->rows : std::span<const ExtraRow>());
    lp_.arrange_rows(placements_);
    is_written_ = true;

    add_permanent_bound_factors(deadline);
    lp_.race().start(may_be_rough ? plan_.slow_solve : kInfinity,
                     warm != nullptr ? warm->iterate : lp::Iterate{});
    if (warm != nullptr && !warm->basis.columns.empty()) lp_.set_basis(warm->basis);
}

void LinearRelaxation::start_over() {
    const Lifting& lifting = lifted_.lifting;
    is_written_ = false;
    lp_.reset(lifting.size() - 1);
    extra_rows_.clear();
    factor_places_.assign(layout_.first_factor.back(), lp::kNewRow);
    if (!changes_.empty()) return;
    box_ = ranges_ = spans_ = Box(lifting.variable_count());
    frame_ = Frame(lifting, IndexedVector<VariableId, Axis>(box_.size()));
    changes_.items().resize(lifting.size());
    line_counts_.resize(lifted_.graphs.size());
}

Axis LinearRelaxation::axis(VariableId j, Interval range) const {
    if (layout_.highest_degree[j] == 1) return Axis::shifted(range, 0, layout_.linear_scales[j]);
    if (lifted_.model.is_binary(j)) {
        // As ±1, binaries leave an odd-cycle cut with only its products. Rows prefer 0 and 1.
        const bool as_spin = lifted_.rows.empty() && plan_.centres && !plan_.solves_milps;
        return as_spin ? Axis::shifted(range, 0.5, 0.5) : Axis::shifted(range, 0);
    }
    if (!plan_.centres) {
        return Axis::shifted(range, std::isinf(range.lower) ? 0 : std::min(range.lower, 0.0));
    }
    // Products of three or more are far smaller, and better bounded, around the centre. For
    // products of two, an origin on the boundary keeps the rows sparse.
    const bool centre = layout_.highest_degree[j] > 2 && range.is_finite() && !range.is_point();
    const bool is_integer = lifted_.model.variables[j].is_integer;
    if (is_integer && (plan_.solves_milps || !centre)) {
        return Axis::shifted(range, centre ? std::round(range.centre()) : range.clamp(0));
    }
    if (centre) return Axis::centred(range);
    const double offset = range.clamp(0);
    const double size = std::min(range.width(), std::max(1.0, std::abs(offset)));
    return Axis::shifted(range, offset, size > 0 ? std::ldexp(1.0, std::ilogb(size)) : 1);
}

void LinearRelaxation::sync_columns(const Box& box) {
    const Lifting& lifting = lifted_.lifting;
    std::ranges::fill(changes_, 0);
    all_changes_ = 0;
    for (const VariableId j : box.ids()) {
        if (box[j] != box_[j] || !is_written_) sync_variable(j, box[j]);
    }
    for (int k = box.size() + 1; all_changes_ != 0 && k < lifting.size(); ++k) {
        const ColumnId column{k};
        const Lifting::Factor& factor = lifting.factors(column).front();
        changes_[column] = changes_[factor.rest] | changes_[Lifting::column(factor.variable)];
        if (changes_[column] == 0) continue;
        const Monomial& product = lifting.monomial(column);
        lp_.set_range(column, product.range(ranges_));
        if (changes_[column] == kRange) continue;
        const bool is_whole =
            std::ranges::all_of(product, [&](VariableId j) { return spans_[j] == ranges_[j]; });
        lp_.set_magnitude(column,
                          (is_whole ? lp_.range(column) : product.range(spans_)).magnitude());
        frame_.update_product(lifting, column);
    }
}

/// The bound factors of a binary's whole range are exact at both its values, if the other factors
/// have bounds. So fixing it needs no new rows.
void LinearRelaxation::sync_variable(VariableId j, Interval range) {
    const ColumnId column = Lifting::column(j);
    const Axis own = axis(j, range);
    const bool keeps_span = lifted_.model.is_binary(j) && layout_.has_bounded_products;
    const Axis span = keeps_span ? axis(j, {0, 1}) : own;
    const Axis& last = frame_[j];
    const bool has_moved = !is_written_ || span.offset != last.offset || span.scale != last.scale;
    const bool is_resized = has_moved || span.range != last.range;
    changes_[column] = kRange | (is_resized ? kSpan : 0) |
                       (has_moved || (is_resized && !span.is_plain()) ? kCoordinates : 0);
    all_changes_ |= changes_[column];
    box_[j] = range;
    ranges_[j] = own.range;
    spans_[j] = span.range;
    frame_.set_axis(j, span);
    lp_.set_range(column, own.range);
    lp_.set_magnitude(column, span.range.magnitude());
}

bool LinearRelaxation::is_stale(std::span<const ColumnId> columns, bool depends_on_ranges) const {
    const int causes = all_changes_ & (depends_on_ranges ? kCoordinates | kSpan : kCoordinates);
    const auto has_changed = [&](ColumnId column) { return (changes_[column] & causes) != 0; };
    return !is_written_ || (causes != 0 && std::ranges::any_of(columns, has_changed));
}

void LinearRelaxation::sync_model_rows() {
    // Of `feastol`, so that a point that uses it is acceptable.
    constexpr double kLeeway = 0.2;
    const double leeway = is_feasible_ ? 0 : kLeeway * plan_.feasibility_tolerance;
    for (int i = 0; i < std::ssize(lifted_.rows); ++i) {
        const LiftedPolynomial& body = lifted_.rows[i];
        if (is_written_ && !is_stale(body.columns(), lp_.depends_on_ranges(i))) {
            keep(i);
            continue;
        }
        SafeLp::Form row = rewritten(body);
        const Interval sides = lifted_.model.constraints[i].sides;
        row.error += data_error(sides, body.inexactness(), is_feasible_);
        lp_.add_row(row, sides, 1, leeway + body.inexactness().doubt);
        place_last(next_forerunner());
    }
}

void LinearRelaxation::sync_lines(const Deadline& deadline) {
    constexpr Work kWorkPerGraph = 10;  // A line may take a search.
    DeadlinePoll poll(deadline);
    for (std::size_t k = 0; k < lifted_.graphs.size(); ++k) {
        const Graph& graph = lifted_.graphs[k];
        const int first = static_cast<int>(placements_.size());
        bool is_current = changes_[Lifting::column(graph.x)] == 0;
        for (int i = first; is_current && i < first + line_counts_[k]; ++i)
            is_current = !is_stale(std::array{Lifting::column(graph.y)}, lp_.depends_on_ranges(i));
        for (int i = first; is_current && i < first + line_counts_[k]; ++i) keep(i);
        if (is_current) continue;
        write_lines(graph, poll.reached_after(kWorkPerGraph));
        line_counts_[k] = static_cast<int>(placements_.size()) - first;
    }
}

/// Each side of a function has the same rows in every box, so that a basis carries over: two
/// tangents where it is convex, and otherwise the line under its envelope's middle. If it
/// `is_late`, the rows are empty.
void LinearRelaxation::write_lines(const Graph& graph, bool is_late) {
    constexpr double kInset = 0.2;  // About where two tangents leave the least area.
    constexpr double kWide = 1e3;   // In a wider range, the values that matter are seldom far out.
    const Interval range = box_[graph.x];
    const double anchor = range.clamp(0);
    const double unit = std::max(1.0, std::abs(anchor));
    const Interval places =
        range.width() < kWide * unit
            ? Interval{range.lower + kInset * range.width(), range.upper - kInset * range.width()}
            : Interval{range.clamp(anchor - unit), range.clamp(anchor + unit)};
    const auto add_line = [&](double sign, double at) {
        const std::optional<Line> line =
            is_late ? std::nullopt : graph.f->line_below(sign, range, at, -kInfinity);
        const Constraint row = line ? graph.above(sign, *line) : Constraint{};
        const LiftedPolynomial body(lifted_.lifting, row.body);
        write_cut(body, row.sides);
        place_last(next_forerunner());
    };
    for (const double sign : graph.signs) {
        if (graph.f->is_convex(sign, lifted_.model.variables[graph.x].bounds)) {
            add_line(sign, places.lower);
            add_line(sign, places.upper);
        } else {
            add_line(sign, places.centre());
        }
    }
}

void LinearRelaxation::sync_extra_rows(std::span<const ExtraRow> rows) {
    cut_places_.clear();
    for (int k = 0; k < std::ssize(extra_rows_); ++k) {
        if (extra_rows_[k].cut) cut_places_.emplace_back(extra_rows_[k].cut.get(), k);
    }
    std::ranges::sort(cut_places_);
    const auto place_of = [&](const ExtraRow& row) {
        if (!row.cut) return place_of_factor(row.j_set, row.choice);
        const auto found = std::ranges::lower_bound(cut_places_, std::pair(row.cut.get(), 0));
        return found != cut_places_.end() && found->first == row.cut.get() ? found->second
                                                                           : lp::kNewRow;
    };
    for (const ExtraRow& row : rows) {
        const int place = place_of(row);
        const int i = place == lp::kNewRow ? place : static_cast<int>(first_extra_row_) + place;
        if (i != lp::kNewRow &&
            !(row.cut ? is_stale(row.cut->body.columns(), lp_.depends_on_ranges(i))
                      : is_stale({&layout_.products[row.j_set], 1}, true))) {
            keep(i);
        } else {
            write(row);
            place_last(i);
        }
    }
    for (const ExtraRow& row : extra_rows_) {
        if (!row.cut) place_of_factor(row.j_set, row.choice) = lp::kNewRow;
    }
    extra_rows_.assign(rows.begin(), rows.end());
    for (int k = 0; k < std::ssize(rows); ++k) {
        if (!rows[k].cut) place_of_factor(rows[k].j_set, rows[k].choice) = k;
    }
}

}  // namespace rltasl
