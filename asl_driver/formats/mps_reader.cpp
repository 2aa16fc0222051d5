#include <fmt/format.h>

#include <utility>

#include "asl_driver/formats/mps_cards.hpp"
#include "asl_driver/formats/mps_matrix.hpp"
#include "asl_driver/formats/mps_rows.hpp"
#include "asl_driver/formats/mps_sets.hpp"
#include "asl_driver/formats/readers.hpp"
#include "asl_driver/formats/terms.hpp"
#include "options/text.hpp"

namespace rltasl::formats {
namespace {

std::optional<Sense> sense_of(std::string_view word) {
    const std::string lower = lower_case(word);
    if (lower == "min" || lower == "minimize" || lower == "minimise") return Sense::kMinimise;
    if (lower == "max" || lower == "maximize" || lower == "maximise") return Sense::kMaximise;
    return std::nullopt;
}

class MpsReader {
  public:
    MpsReader(Source source, Layout layout)
        : card_(source, layout), in_(card_.source()), draft_(in_), rows_(in_) {}

    [[nodiscard]] int line_number() const { return in_.line_number(); }

    [[nodiscard]] nl::Problem read() {
        for (advance(); !spells(card_[0], "endata");) read_section();
        if (card_.size() > 1 || card_.next()) in_.fail("nothing may follow ENDATA");
        if (!sense_ && card_.has_comment_to_maximise()) {
            in_.fail_at(1, "only a comment says to maximise, which solvers ignore; add OBJSENSE");
        }
        settle_default_bounds();
        std::move(rows_).move_to(draft_, sense_.value_or(Sense::kMinimise));
        return std::move(draft_).finish();
    }

  private:
    void advance() {
        if (!card_.next()) in_.fail_as_cut("ENDATA");
    }

    /// Calls `read_card` on each card up to the next heading.
    template <typename Action>
    void for_each_card(Action read_card) {
        for (advance(); in_.is_indented(); advance()) read_card();
    }

    void read_section() {
        using enum MpsMatrix::Form;
        if (in_.is_indented()) in_.fail("expected a heading such as ROWS, at the margin");
        const std::string heading = lower_case(card_[0]);
        if (heading == "name") return skip_name();
        if (heading == "objsense" || heading == "objsens") return read_sense();
        if (heading == "objname") return read_objective_name();
        if (heading == "qcmatrix") return read_matrix(row_of_heading(), kWhole);
        if (heading == "qsection" && card_.size() > 1)
            return read_matrix(row_of_heading(), kHalfOfTriangle);
        card_.require(1, heading == "lazycons" ? 2 : 1, "a heading, or a blank before the data");
        if (heading == "quadobj" || heading == "qsection")
            return read_matrix(rows_.objective(), kHalfOfTriangle);
        if (heading == "qmatrix") return read_matrix(rows_.objective(), kHalfOfWhole);
        if (heading == "rows" || heading == "lazycons" || heading == "usercuts")
            return for_each_card([&] { read_row(); });
        if (heading == "columns") return for_each_card([&] { read_column(); });
        if (heading == "rhs") return for_each_card([&] { read_sides(&MpsRow::right_side, rhs_); });
        if (heading == "ranges") return for_each_card([&] { read_sides(&MpsRow::range, ranges_); });
        if (heading == "bounds") return for_each_card([&] { read_bound(); });
        if (heading == "sos") return read_sets();
        if (heading == "indicators") return for_each_card([&] { read_indicator(); });
        in_.fail_as_unsupported(
            fmt::format("the section {} is not supported", in_quotes(card_[0])));
    }

    /// Further on, this would be a card that has lost its indent, of something called NAME.
    void skip_name() {
        if (has_rows_) in_.fail("NAME must come before ROWS, and data must start with a blank");
        advance();
    }

    /// The one word that follows the heading, on its line or the next.
    [[nodiscard]] std::string_view read_value_of_heading() {
        card_.require(1, 2, "one word after the heading");
        if (card_.size() == 2) return card_[1];
        advance();
        card_.require(1, 1, "one word after the heading");
        return card_[0];
    }

    void read_sense() {
        if (sense_) in_.fail("OBJSENSE must come only once");
        sense_ = sense_of(read_value_of_heading());
        if (!sense_) in_.fail("OBJSENSE must be MIN or MAX");
        advance();
    }

    void read_objective_name() {
        rows_.name_objective(read_value_of_heading());
        advance();
    }

    void read_row() {
        card_.require(2, 2, "a type and a row");
        rows_.add(card_[0], card_[1]);
        has_rows_ = true;
    }

    void read_column() {
        if (card_.size() == 3 && spells(card_[1], "'marker'") && !to_number(card_[2])) {
            in_integers_ = spells(card_[2], "'intorg'");
            if (!in_integers_ && !spells(card_[2], "'intend'"))
                in_.fail_as_unsupported("a marker must be 'INTORG' or 'INTEND'");
            return;
        }
        const int size = card_.size() <= 3 ? 3 : 5;
        card_.require(size, size, "a column, and one or two rows with a value each");
        const int known = draft_.declarations().size();
        const VariableId x = draft_.variable(card_[0]);
        if (index(x) == known) draft_.declare(x).is_integer = in_integers_;
        if (index(x) < known - 1 || draft_.declare(x).is_integer != in_integers_)
            in_.fail("the entries of " + in_quotes(card_[0]) + " must stand together");
        for (int k = 1; k < size; k += 2) {
            nl::Function& body = rows_[card_[k]].body;
            const double value = card_.coefficient(k + 1);
            // SCIP writes the terms of a sum, where Gurobi and HiGHS would keep the first.
            const bool repeats = !body.linear.empty() && body.linear.back().variable == index(x);
            if (repeats && value != 0 && in_.writer() != Writer::kScip)
                in_.fail("the column has an entry in " + in_quotes(card_[k]) + " already");
            add_term(body, value, x);
        }
    }

    /// A file may name several vectors for the user to choose from, and a reader cannot.
    void check_vector(std::string_view& chosen, std::string_view name) const {
        if (chosen.empty()) chosen = name;
        if (name != chosen) {
            in_.fail_as_unsupported(fmt::format("the section has a second vector, {} after {}",
                                                in_quotes(name), in_quotes(chosen)));
        }
    }

    void read_sides(std::optional<double> MpsRow::*side, std::string_view& vector) {
        card_.require(2, 5, "a name, and one or two rows with a value each");
        const int first = card_.size() % 2;
        if (first == 1) check_vector(vector, card_[0]);
        for (int k = first; k < card_.size(); k += 2) {
            MpsRow& row = rows_[card_[k]];
            if (side == &MpsRow::range && row.type == 'n') in_.fail("a row of type N has no range");
            set_once(row.*side, in_.number(card_[k + 1]));
            row.line = in_.line_number();
        }
    }

    void set_once(std::optional<double>& entry, double value) const {
        if (entry && *entry != value) in_.fail("this contradicts an earlier line");
        entry = value;
    }

    [[nodiscard]] VariableId column(std::string_view name) {
        // Pyomo has no column for a variable that occurs only in products or sets.
        if (in_.writer() != Writer::kPyomo && !draft_.find(name))
            in_.fail("there is no column " + in_quotes(name));
        return draft_.variable(name);
    }

    void read_bound() {
        const std::string type = lower_case(card_[0]);
        const auto is = [&](auto... types) { return ((type == types) || ...); };
        const bool has_value = is("lo", "up", "fx", "li", "ui", "sc", "si");
        if (!has_value && !is("fr", "mi", "pl", "bv"))
            in_.fail(in_quotes(card_[0]) + " is no type of bound");
        const int least = has_value ? 3 : 2;
        card_.require(least, 4, "a type, a name, a column and a value");
        const int place = card_.size() > least && (has_value || !has_idle_value()) ? 2 : 1;
        if (place == 2) check_vector(bounds_, card_[1]);
        Declaration& x = draft_.declare(column(card_[place]));
        const double value =
            place + 1 < card_.size() ? with_infinity(in_.number(card_[place + 1])) : 0;
        if (is("lo", "li", "fx")) set_once(x.lower, value);
        if (is("up", "ui", "fx", "sc", "si")) set_once(x.upper, value);
        if (is("mi", "fr")) set_once(x.lower, -kInfinity);
        if (is("pl", "fr")) set_once(x.upper, kInfinity);
        x.is_integer |= is("li", "ui", "si");
        x.is_binary |= is("bv");
        x.may_be_zero |= is("sc", "si");
    }

    /// Tells "BV x 1", which has no vector, from "BV vector column".
    [[nodiscard]] bool has_idle_value() const {
        if (card_.size() != 3 || card_[1] == bounds_) return false;
        if (!draft_.find(card_[1]) || !to_number(card_[2])) return false;
        if (draft_.find(card_[2])) {
            in_.fail(
                fmt::format("the bound may be on {} or on {}; give a vector's name that no "
                            "column has",
                            in_quotes(card_[1]), in_quotes(card_[2])));
        }
        return true;
    }

    void settle_default_bounds() {
        for (Declaration& x : draft_.declarations()) {
            // CPLEX, Gurobi, HiGHS and SCIP all read an integer that has no bounds so.
            x.is_binary |= x.is_integer && !x.lower && !x.upper;
            if (x.lower || x.upper.value_or(0) >= 0) continue;
            in_.fail_at(x.line, fmt::format("{} has a negative upper bound, and solvers disagree "
                                            "on its lower bound then; give that with MI or LO",
                                            in_quotes(x.name)));
        }
    }

    [[nodiscard]] MpsRow& row_of_heading() {
        card_.require(2, 2, "a row after the heading");
        return rows_[card_[1]];
    }

    void read_matrix(MpsRow& row, MpsMatrix::Form form) {
        if (std::exchange(row.has_matrix, true)) in_.fail("the row has a matrix already");
        if (form == MpsMatrix::Form::kWhole && &row == &rows_.objective())
            in_.fail("the objective's matrix belongs under QUADOBJ or QMATRIX");
        MpsMatrix matrix(form);
        for_each_card([&] {
            card_.require(3, 3, "two columns and a value");
            const VariableId first = column(card_[0]);
            matrix.add(first, column(card_[1]), card_.coefficient(2), in_.line_number());
        });
        std::move(matrix).add_to(row.body, in_);
    }

    void read_sets() {
        MpsSets sets(card_, draft_);
        for_each_card([&] {
            if (sets.accept_start()) return;
            const int last = card_.size() - 1;
            draft_.add_member(column(card_[last - 1]), card_.coefficient(last));
        });
        sets.finish_set();
    }

    void read_indicator() {
        card_.require(4, 4, "IF, a row, a column and a value");
        if (!spells(card_[0], "if")) in_.fail_as_unsupported("an indicator must be of type IF");
        MpsRow& row = rows_[card_[1]];
        if (row.type == 'n' || row.indicator) in_.fail("the row is of type N, or has an indicator");
        row.indicator = Indicator{column(card_[2]), card_.coefficient(3), in_.line_number()};
    }

    MpsCards card_;
    const Source& in_;
    Draft draft_;
    MpsRows rows_;
    std::optional<Sense> sense_;
    std::string_view rhs_;  ///< These three are the names of the vectors.
    std::string_view ranges_;
    std::string_view bounds_;
    bool has_rows_ = false;
    bool in_integers_ = false;
};

}  // namespace

/// A fixed file reads as a free one unless a name has a blank, which upsets the number of fields.
nl::Problem read_mps(Source source) {
    std::optional<MpsReader> reader(std::in_place, source, Layout::kFree);
    try {
        return reader->read();
    } catch (const UserError&) {
        const int free_line = reader->line_number();
        try {
            return reader.emplace(source, Layout::kFixed).read();
        } catch (const UserError&) {
            if (reader->line_number() > free_line) throw;
        }
        throw;
    }
}

}  // namespace rltasl::formats
