// Reads a .nl file, in its text form or its binary one.
#pragma once

#include <bit>
#include <climits>

#include "checker/algebra.hpp"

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

/// Any two members that are not 0 are less than `order` places apart.
struct OrderedSet {
    int order;
    std::vector<int> members;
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
    explicit NlReader(std::string_view bytes) : bytes_(bytes), rest_(bytes) {}

    NlFile read() try {
        header();
        while (!rest_.empty()) segment(take(1)[0]);
        const auto has_unread = [](const std::vector<Function>& all) {
            return std::ranges::any_of(all, [](const Function& f) { return f.postfix.empty(); });
        };
        if (has_unread(nl_.rows) || has_unread(nl_.objectives) || has_unread(nl_.defined) ||
            nl_.bounds.size() != variables_ || nl_.sides.size() != nl_.rows.size() ||
            linear_terms_left_ != 0) {
            unreadable("the segments disagree with the header; the file may have been cut short");
        }
        ordered_sets("sosno", "ref");
        ordered_sets("sos", "sosref");
        return std::move(nl_);
    } catch (const Refusal& refusal) {
        const auto lines = std::count(bytes_.data(), rest_.data(), '\n');
        unreadable(is_binary_ ? "byte " : "line ",
                   is_binary_ ? rest_.data() - bytes_.data() : lines + 1, ": ", refusal.message);
    }

  private:
    std::string_view take(std::size_t count) {
        if (rest_.size() < count) unreadable("the file ends too early; it may have been cut short");
        rest_.remove_prefix(count);
        return {rest_.data() - count, count};
    }

    std::string_view take_until(std::string_view stops) {
        return take(std::min(rest_.find_first_of(stops), rest_.size()));
    }

    bool at_line_end() {
        while (rest_.starts_with(' ') || rest_.starts_with('\t')) take(1);
        return rest_.empty() || rest_[0] == '\n' || rest_[0] == '\r' || rest_[0] == '#';
    }

    /// Also passes comments and empty lines. In the binary form, lines have no ends.
    void end_line() {
        if (is_binary_) return;
        if (!at_line_end()) unreadable('"', escaped(word().substr(0, 30)), "\" is unexpected");
        while (at_line_end() && !rest_.empty()) {
            if (take_until("\r\n").empty()) take(1);
        }
    }

    std::string_view word() {
        if (is_binary_) return take(number<std::uint32_t>());
        if (at_line_end()) unreadable("the line ends too early; the file may have been cut short");
        return take_until(" \t\r\n#");
    }

    template <typename Value = std::int32_t>
    Value number() {
        if (is_binary_) {
            std::array<char, sizeof(Value)> raw{};
            take(raw.size()).copy(raw.data(), raw.size());
            if (swaps_bytes_) std::reverse(raw.begin(), raw.end());
            return std::bit_cast<Value>(raw);
        }
        const std::string_view digits = word();
        Value value = 0;
        const auto [end, error] =
            std::from_chars(digits.data() + (digits[0] == '+' ? 1 : 0), digits.end(), value);
        if (error == std::errc{} && end == digits.end()) return value;
        unreadable('"', escaped(digits.substr(0, 30)), "\" is not a number that fits here");
    }

    /// It may be infinite only with the sign of `side`.
    double real(int side = 0) {
        const auto value = number<double>();
        if (std::isfinite(value) || (side != 0 && value == side * HUGE_VAL)) return value;
        unreadable("the value ", value, " is not allowed here");
    }

    int index(std::size_t count = INT_MAX) {
        const int value = number();
        if (value >= 0 && static_cast<std::size_t>(value) < count) return value;
        unreadable("the index or count ", value, " is out of range");
    }

    /// A line of the header. Older writers leave out the counts after the required ones.
    std::array<long, 6> counts(int required) {
        std::array<long, 6> values{};
        for (int i = 0; i < 6 && (i < required || !at_line_end()); ++i) values[i] = index();
        end_line();
        return values;
    }

    void header() {
        if (rest_.starts_with("\xEF\xBB\xBF")) take(3);  // A byte-order mark.
        if (at_line_end()) end_line();
        const std::string_view form = take_until("\r\n").substr(0, 1);
        if (form != "g" && form != "b")
            unreadable("this is not a .nl file, which starts with g or b");
        end_line();
        const auto sizes = counts(3);  // Variables, rows, objectives, two more, logical rows.
        counts(2);
        counts(2);
        const auto nonlinear = counts(3);  // Variables in rows, in objectives, in both.
        const auto features = counts(2);   // The third is the byte order.
        const auto integers = counts(5);   // Binary, other linear, then in both, rows, objectives.
        const auto nonzeros = counts(2);
        counts(2);
        const auto kinds = counts(5);
        const long defined = kinds[0] + kinds[1] + kinds[2] + kinds[3] + kinds[4];
        if (sizes[5] > 0) unreadable("logical constraints are not supported");
        const long declared = sizes[0] + sizes[1] + sizes[2] + defined;
        if (declared > std::ssize(rest_))
            unreadable("the header declares more than the file holds");
        limit(declared, 20'000'000, "variables, rows and objectives");
        variables_ = sizes[0];
        nl_.rows.resize(sizes[1]);
        nl_.objectives.resize(sizes[2]);
        nl_.defined.resize(defined);
        linear_terms_left_ = nonzeros[0] + nonzeros[1];
        // The variables come in four groups, and each ends with its integer ones.
        for (const auto& [end, count] : {std::pair{nonlinear[2], integers[2]},
                                         {nonlinear[0], integers[3]},
                                         {std::max(nonlinear[0], nonlinear[1]), integers[4]},
                                         {sizes[0], integers[0] + integers[1]}}) {
            if (end > sizes[0] || end - count < std::ssize(nl_.is_integer)) {
                unreadable("the header's counts of nonlinear and integer variables disagree");
            }
            nl_.is_integer.resize(end - count, false);
            nl_.is_integer.resize(end, true);
        }
        is_binary_ = form == "b";
        swaps_bytes_ = features[2] == (std::endian::native == std::endian::little ? 2 : 1);
    }

    void segment(char letter) {
        std::vector<Function>& owners = letter == 'O' || letter == 'G' ? nl_.objectives : nl_.rows;
        if (letter == 'C' || letter == 'O') {
            Function& owner = owners[index(owners.size())];
            owner.is_maximised = letter == 'O' && index(2) == 1;
            end_line();
            expression(owner, nl_.defined.size());
        } else if (letter == 'J' || letter == 'G') {
            Function& owner = owners[index(owners.size())];
            linear_part(owner, index(), 0);
            linear_terms_left_ -= std::ssize(owner.linear);
        } else if (letter == 'V') {
            const long k = index(variables_ + nl_.defined.size()) - static_cast<long>(variables_);
            if (k < 0) unreadable("a defined variable has an ordinary variable's index");
            const int terms = index();
            number();
            linear_part(nl_.defined[k], terms, k);
            expression(nl_.defined[k], k);
        } else if (letter == 'r' || letter == 'b') {
            intervals(letter == 'r');
        } else if (letter == 'x' || letter == 'd' || letter == 'k' || letter == 'K') {
            // Starting values, and counts of columns, mean nothing here.
            int lines = index();
            for (end_line(); lines > 0; --lines, end_line()) {
                number();
                if (letter == 'x' || letter == 'd') number<double>();
            }
        } else if (letter == 'S') {
            suffix();
        } else if (letter == 'F') {
            for (int skipped = 0; skipped < 3; ++skipped) number();
            unreadable("the imported function ", escaped(word().substr(0, 99)),
                       " is not supported");
        } else {
            unreadable("no segment starts with \"", escaped({&letter, 1}), '"');
        }
    }

    // In these three, `usable` is how many of the defined variables may occur.
    void linear_part(Function& owner, int terms, std::size_t usable) {
        if (!owner.linear.empty()) unreadable("a segment is repeated");
        for (end_line(); terms > 0; --terms, end_line()) {
            owner.linear.push_back({kVariable, index(variables_ + usable), real()});
        }
    }

    void expression(Function& owner, std::size_t usable) {
        if (!owner.postfix.empty()) unreadable("a segment is repeated");
        std::vector<std::pair<Node, int>> waiting;  // Each node with the operands it still lacks.
        do {
            if (!waiting.empty()) --waiting.back().second;
            const Node node = next_node(usable);
            end_line();
            waiting.emplace_back(node, node.opcode == kVariable ? 0 : node.argument);
            for (; !waiting.empty() && waiting.back().second == 0; waiting.pop_back()) {
                owner.postfix.push_back(waiting.back().first);
            }
        } while (!waiting.empty());
    }

    /// Functions such as exp are read too, since the proof may not depend on them.
    Node next_node(std::size_t usable) {
        const char letter = take(1)[0];
        if (letter == 'v') return {kVariable, index(variables_ + usable)};
        if (letter == 'n') return {kNumber, 0, real()};
        if (letter == 's' && is_binary_) return {kNumber, 0, 1.0 * number<std::int16_t>()};
        if (letter == 's' || letter == 'l') return {kNumber, 0, 1.0 * number()};
        if (letter != 'o') unreadable("an expression is incomplete");
        const int opcode = index();
        if (opcode <= 6 || opcode == 48) return {opcode, 2};
        if ((opcode >= 13 && opcode <= 16) || (opcode >= 37 && opcode <= 53)) return {opcode, 1};
        if (opcode != kSum && opcode != kMinimum && opcode != kMaximum) refuse_operator(opcode);
        end_line();
        const int operands = index();
        if (operands == 0 && opcode != kSum) unreadable("min or max has no operands");
        return {opcode, operands};
    }

    void intervals(bool of_rows) {
        std::vector<Interval>& all = of_rows ? nl_.sides : nl_.bounds;
        if (!all.empty()) unreadable("a segment is repeated");
        const auto end = [&](int side) {
            const double value = real(side);
            return std::isinf(value) ? End::infinite(side) : End{value};
        };
        for (end_line(); all.size() < (of_rows ? nl_.rows.size() : variables_); end_line()) {
            const char kind = take(1)[0];
            if (kind < '0' || kind > (of_rows ? '5' : '4')) unreadable("a bound is missing");
            limit_memory();
            Interval& interval = all.emplace_back();
            if (kind == '0' || kind == '2') interval.lower = end(-1);
            if (kind == '0' || kind == '1') interval.upper = end(1);
            if (kind == '4') interval = Interval::point(real());
            if (kind != '5') continue;
            number();
            const int from_one = index(variables_ + 1);
            if (from_one == 0) unreadable("complements are counted from 1");
            nl_.rows[all.size() - 1].complement = from_one - 1;
        }
    }

    void suffix() {
        const int kind = index(16);  // Bits 0 and 1 are clear for variables, and bit 2 means reals.
        int entries = index();
        const std::string_view name = word();
        const bool is_wanted = kind % 4 == 0 && (name == "sosno" || name == "ref" ||
                                                 name == "sos" || name == "sosref");
        for (end_line(); entries > 0; --entries, end_line()) {
            const int owner = index(is_wanted ? variables_ : INT_MAX);
            const double value = (kind & 4) != 0 ? number<double>() : number();
            if (is_wanted && (std::isnan(value) || !suffixes_[name].emplace(owner, value).second)) {
                unreadable("the suffix ", name, " is NaN, or has two values for a variable");
            }
        }
    }

    /// With sosno, a negative number means order 2. With sos, AMPL packs the set's number above
    /// four bits, of which the lowest means order 2, and the next a helper that is no member.
    void ordered_sets(std::string_view name, std::string_view weight_name) {
        const bool is_packed = name == "sos";
        std::map<double, OrderedSet> sets;
        for (const auto& [member, value] : suffixes_[name]) {
            const int code = value > 0 && value <= INT_MAX ? static_cast<int>(value) : 0;
            if (value == 0 || (is_packed && (code & 2) != 0)) continue;
            if (is_packed && code < 16) unreadable("the suffix sos is for AMPL's own use");
            OrderedSet& set = sets[is_packed ? code >> 4 : value];
            set.order = (is_packed ? (code & 1) != 0 : value < 0) ? 2 : 1;
            set.members.push_back(member);
        }
        std::map<int, double>& weights = suffixes_[weight_name];
        for (auto& [number, set] : sets) {
            std::ranges::stable_sort(set.members, {}, [&](int x) { return weights[x]; });
            if (std::ssize(set.members) > set.order) nl_.sets.push_back(std::move(set));
        }
    }

    std::string_view bytes_, rest_;
    bool is_binary_ = false;
    bool swaps_bytes_ = false;
    NlFile nl_;
    std::size_t variables_ = 0;
    long linear_terms_left_ = 0;
    std::map<std::string_view, std::map<int, double>> suffixes_;
};

}  // namespace rltasl::check
