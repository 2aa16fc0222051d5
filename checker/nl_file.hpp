// Reads the segments of a .nl file, and refuses one that has two readings.
#pragma once

#include <set>

#include "checker/nl_header.hpp"
#include "checker/nl_sets.hpp"

namespace rltasl::check {

enum Opcode : int {
    kPlus = 0,
    kMinus = 1,
    kTimes = 2,
    kDivide = 3,
    kPower = 5,
    kMinimum = 11,
    kMaximum = 12,
    kAbs = 15,
    kNegate = 16,
    kSquareRoot = 39,
    kSum = 54,
    kPiecewiseLinear = 64,
    kNumber = -1,
    kVariable = -2
};

struct Node {
    int opcode;
    int argument = 0;  ///< A variable's index, or an operator's number of operands.
    double number = 0;
};

/// A row, an objective or a defined variable. Indices past the variables mean defined variables.
struct Function {
    std::vector<Node> linear;   ///< Variables, with their coefficients as numbers.
    std::vector<Node> postfix;  ///< Each operator follows its operands.
    bool is_maximised = false;
    int complement = -1;  ///< A row's complementary variable.
};

struct NlFile {
    std::vector<Interval> bounds, sides;
    std::vector<bool> is_integer;
    std::vector<Function> defined, rows, objectives;
    std::vector<OrderedSet> sets;
};

[[noreturn]] inline void refuse_operator(int opcode) {
    std::istringstream names(
        "4 mod 6 less 13 floor 14 ceil 20 or 21 and 22 < 23 <= 24 == 28 >= 29 > 30 != 34 not 35 if "
        "37 tanh 38 tan 40 sinh 41 sin 42 log10 43 log 44 exp 45 cosh 46 cos 47 atanh 48 atan2 "
        "49 atan 50 asinh 51 asin 52 acosh 53 acos 55 div 56 precision 57 round 58 trunc 59 count "
        "60 numberof 62 atleast 63 atmost 64 piecewise-linear 66 exactly 70 forall 71 exists "
        "72 ==> 73 <==> 74 alldiff");
    std::string name;
    for (int code = 0; names >> code >> name;) {
        if (code == opcode) unreadable("the operator ", name, " is not supported");
    }
    unreadable("the operator o", opcode, " is not supported");
}

class NlReader {
  public:
    explicit NlReader(NlScanner& in) : in_(in), header_(in), suffixes_(in) {
        nl_.rows.resize(header_.rows);
        nl_.objectives.resize(header_.objectives);
        nl_.defined.resize(header_.defined);
    }

    NlFile read() {
        while (in_.bytes_left() > 0) segment(in_.take(1)[0]);
        const auto has_unread = [](const std::vector<Function>& all) {
            return std::ranges::any_of(all, [](const Function& f) { return f.postfix.empty(); });
        };
        if (has_unread(nl_.rows) || has_unread(nl_.objectives) || has_unread(nl_.defined) ||
            std::ssize(nl_.bounds) != header_.variables || nl_.sides.size() != nl_.rows.size() ||
            row_terms_ != header_.row_terms || objective_terms_ != header_.objective_terms) {
            unreadable("the segments disagree with the header; the file may have been cut short");
        }
        if (row_terms_ > 0 && may_have_offsets_) {
            in_.refuse_at(first_row_term_,
                          "a J segment has two readings unless the k segment comes before it");
        }
        reconcile_complements();
        nl_.is_integer = header_.integer_variables(use_);
        nl_.sets = suffixes_.ordered_sets();
        return std::move(nl_);
    }

  private:
    /// A line "5 k i" of the r segment.
    struct Complement {
        int finite_bounds;  ///< The k: 1 for a lower bound, plus 2 for an upper.
        std::size_t row;
        std::size_t place;
    };

    void segment(char letter) {
        std::vector<Function>& owners = letter == 'O' || letter == 'G' ? nl_.objectives : nl_.rows;
        if (letter == 'C' || letter == 'O') {
            Function& owner = owners[in_.index(owners.size())];
            owner.is_maximised = letter == 'O' && in_.index(2) == 1;
            in_.end_line();
            expression(owner);
        } else if (letter == 'J' || letter == 'G') {
            Function& owner = owners[in_.index(owners.size())];
            linear_part(letter, owner, in_.index());
        } else if (letter == 'V') {
            const long k = any_variable() - header_.variables;
            if (k < 0) unreadable("a defined variable has an ordinary variable's index");
            const int terms = in_.index();
            in_.number();
            linear_part(letter, nl_.defined[k], terms);
            expression(nl_.defined[k]);
        } else if (letter == 'r' || letter == 'b') {
            intervals(letter == 'r');
        } else if (letter == 'x' || letter == 'd' || letter == 'k' || letter == 'K') {
            pass_over(letter);
        } else if (letter == 'S') {
            suffixes_.read(header_.variables);
        } else if (letter == 'F') {  // Only a call of the function matters.
            for (int skipped = 0; skipped < 3; ++skipped) in_.number();
            in_.name();
            in_.end_line();
        } else {
            unreadable("no segment starts with \"", escaped({&letter, 1}), '"');
        }
    }

    /// Starting values, and counts of columns, are no part of the model.
    void pass_over(char letter) {
        const bool counts_columns = letter == 'k' || letter == 'K';
        int lines = counts_columns ? in_.number() : in_.index();
        if (counts_columns && lines != header_.variables - 1)
            unreadable("the k segment disagrees with the header");
        has_column_counts_ = has_column_counts_ || counts_columns;
        if (letter == 'x') use_.starts = lines;
        for (in_.end_line(); lines > 0; --lines, in_.end_line()) {
            in_.number();
            if (!counts_columns) in_.number<double>();
        }
    }

    int any_variable() { return in_.index(header_.variables + header_.defined); }

    void linear_part(char letter, Function& owner, int terms) {
        if (!owner.linear.empty()) unreadable("a segment is repeated");
        for (in_.end_line(); terms > 0; --terms, in_.end_line()) {
            spend(1);
            const int x = letter == 'V' ? any_variable() : in_.index(header_.variables);
            if (letter == 'G') {
                ++objective_terms_;
                use_.gradient_end = std::max<long>(use_.gradient_end, x + 1);
            } else if (letter == 'J') {
                if (row_terms_++ == 0) first_row_term_ = in_.place();
                // Without column counts, ASL wants an offset here: to it, 1.5 is 1 and .5.
                may_have_offsets_ = may_have_offsets_ && !has_column_counts_ &&
                                    in_.rest_of_line().find('.') < in_.rest_of_line().find('#');
            }
            owner.linear.push_back({kVariable, x, in_.real()});
        }
    }

    void expression(Function& owner) {
        if (!owner.postfix.empty()) unreadable("a segment is repeated");
        std::vector<std::pair<Node, int>> waiting;  // Each node with the operands it still lacks.
        do {
            spend(1);
            if (!waiting.empty()) --waiting.back().second;
            const Node node = next_node();
            in_.end_line();
            waiting.emplace_back(node, node.opcode == kVariable ? 0 : node.argument);
            for (; !waiting.empty() && waiting.back().second == 0; waiting.pop_back()) {
                owner.postfix.push_back(waiting.back().first);
            }
        } while (!waiting.empty());
    }

    Node next_node() {
        const char letter = in_.take(1)[0];
        if (letter == 'v') {
            const int x = any_variable();
            if (x < header_.variables)
                use_.expression_end = std::max<long>(use_.expression_end, x + 1);
            return {kVariable, x};
        }
        if (letter == 'n') return {kNumber, 0, in_.real()};
        if (letter == 's' && in_.is_binary()) return {kNumber, 0, 1.0 * in_.number<std::int16_t>()};
        if (letter == 's' || letter == 'l') return {kNumber, 0, 1.0 * in_.number()};
        if (letter == 'f') unreadable("an imported function is not supported");
        if (letter != 'o') unreadable("an expression is incomplete");
        const int opcode = in_.index();
        return {opcode, operand_count(opcode)};
    }

    /// Operators such as exp and if are read too, since the proof may not depend on them.
    int operand_count(int opcode) {
        const auto within = [&](int first, int last) { return opcode >= first && opcode <= last; };
        if (opcode == 35 || opcode == 72) return 3;
        if (within(0, 6) || within(20, 24) || within(28, 30) || opcode == 48 || opcode == 55 ||
            within(62, 63) || within(66, 69) || opcode == 73) {
            return 2;
        }
        if (within(13, 16) || opcode == 34 || within(37, 53)) return 1;
        if (!within(kMinimum, kMaximum) && opcode != kSum && opcode != 59 &&
            opcode != kPiecewiseLinear && !within(70, 71)) {
            refuse_operator(opcode);
        }
        in_.end_line();
        const int count = in_.index(INT_MAX / 2);
        if (count == 0 && opcode != kSum) unreadable("a list has no operands");
        return opcode == kPiecewiseLinear ? 2 * count : count;
    }

    void intervals(bool of_rows) {
        std::vector<Interval>& all = of_rows ? nl_.sides : nl_.bounds;
        if (!all.empty()) unreadable("a segment is repeated");
        const auto end = [&](int side) {
            const double value = in_.real(side);
            return std::isinf(value) ? End::infinite(side) : End{value};
        };
        const long count = of_rows ? header_.rows : header_.variables;
        for (in_.end_line(); std::ssize(all) < count; in_.end_line()) {
            const char kind = in_.take(1)[0];
            if (kind < '0' || kind > (of_rows ? '5' : '4')) unreadable("a bound is missing");
            spend(1);
            Interval& interval = all.emplace_back();
            if (kind == '0' || kind == '2') interval.lower = end(-1);
            if (kind == '0' || kind == '1') interval.upper = end(1);
            if (kind == '4') interval = Interval::point(in_.real());
            if (kind != '5') continue;
            const int finite_bounds = in_.number();
            const int from_one = in_.index(header_.variables + 1);
            if (from_one == 0) unreadable("complements are counted from 1");
            nl_.rows[all.size() - 1].complement = from_one - 1;
            complements_.push_back({finite_bounds, all.size() - 1, in_.place()});
        }
    }

    /// ASL takes the sign of the row from k, and a proof takes it from the variable's bounds.
    void reconcile_complements() {
        std::set<int> taken;
        for (const Function& row : nl_.rows) taken.insert(row.complement);
        for (const auto& [stated, i, place] : complements_) {
            const Function& row = nl_.rows[i];
            const auto& [lower, upper] = nl_.bounds[row.complement];
            const int finite = (lower.infinity == 0 ? 1 : 0) + (upper.infinity == 0 ? 2 : 0);
            if ((finite & ~stated) == 0) continue;
            // Pyomo's form: the row is a free variable of its own, which takes the sign.
            const bool is_lone = row.linear.size() == 1 && row.linear[0].number == 1 &&
                                 row.postfix.size() == 1 && row.postfix[0].opcode == kNumber &&
                                 row.postfix[0].number == 0;
            if ((stated != 1 && stated != 2) || !is_lone ||
                taken.contains(row.linear[0].argument) ||
                !nl_.bounds[row.linear[0].argument].holds({})) {
                in_.refuse_at(place,
                              "the complementarity has two readings, since it leaves out a bound "
                              "of variable ",
                              row.complement);
            }
            Interval& range = nl_.bounds[row.linear[0].argument];
            (stated == 1 ? range.lower : range.upper) = {0};
        }
    }

    NlScanner& in_;
    NlHeader header_;
    NlSuffixes suffixes_;
    NlFile nl_;
    VariableUse use_;
    std::vector<Complement> complements_;
    long row_terms_ = 0, objective_terms_ = 0;
    std::size_t first_row_term_ = 0;
    bool has_column_counts_ = false;
    bool may_have_offsets_ = true;  ///< Each term of J so far could be read as three numbers.
};

inline NlFile read_nl(std::string_view bytes) {
    NlScanner in(bytes);
    try {
        return NlReader(in).read();
    } catch (const Refusal& refusal) {
        unreadable(in.where(), ": ", refusal.message);
    }
}

}  // namespace rltasl::check
