#include "checker/nl_file.hpp"

#include <climits>
#include <map>

#include "checker/nl_scanner.hpp"

namespace rltasl::check {
namespace {

/// Operators that the format has no rule for are read too, since the proof may not need them.
int operand_count(int opcode, NlScanner& in) {
    if (opcode == kSum || opcode == kMinimum || opcode == kMaximum) {
        in.end_line();
        const int count = in.index(INT_MAX);
        if (count == 0 && opcode != kSum) unreadable("min or max has no operands");
        return count;
    }
    if ((opcode >= 0 && opcode <= 6) || opcode == 48) return 2;
    if ((opcode >= 13 && opcode <= 16) || (opcode >= 37 && opcode <= 53)) return 1;
    refuse_operator(opcode);
}

class NlReader {
  public:
    explicit NlReader(NlScanner& scanner) : in_(scanner) {}

    NlFile read() && {
        header();
        while (in_.bytes_left() > 0) segment(in_.letter());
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
    }

  private:
    /// Older writers leave out the counts after the required ones.
    std::array<long, 6> counts(int required) {
        std::array<long, 6> values{};
        for (int i = 0; i < 6 && (i < required || !in_.at_line_end()); ++i) {
            values[i] = in_.index(INT_MAX);
        }
        in_.end_line();
        return values;
    }

    void header() {
        const char form = in_.bytes_left() > 0 ? in_.letter() : ' ';
        if (form != 'g' && form != 'b')
            unreadable("this is not a .nl file, which starts with g or b");
        while (!in_.at_line_end()) in_.word();
        in_.end_line();
        const auto sizes = counts(3);  // Variables, rows, objectives, two more, logical rows.
        counts(2);
        counts(2);
        const auto nonlinear = counts(3);  // Variables in rows, in objectives, in both.
        const auto features = counts(2);   // The third is the byte order.
        const auto integers =
            counts(5);  // Binary, other linear, then as in both, rows, objectives.
        const auto nonzeros = counts(2);
        counts(2);
        const auto kinds = counts(5);
        const long defined = kinds[0] + kinds[1] + kinds[2] + kinds[3] + kinds[4];
        if (sizes[5] > 0) unreadable("logical constraints are not supported");
        const long declared = sizes[0] + sizes[1] + sizes[2] + defined;
        if (declared > static_cast<long>(in_.bytes_left())) {
            unreadable("the header declares more than the file holds; it may have been cut short");
        }
        limit(declared, kMostItems, "variables, rows and objectives");
        variables_ = sizes[0];
        nl_.rows.resize(sizes[1]);
        nl_.objectives.resize(sizes[2]);
        nl_.is_maximised.resize(sizes[2]);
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
        constexpr int kOtherByteOrder = std::endian::native == std::endian::little ? 2 : 1;
        if (form == 'b') in_.switch_to_binary(features[2] == kOtherByteOrder);
    }

    void segment(char letter) {
        switch (letter) {
            case 'C': {
                const int row = in_.index(nl_.rows.size());
                in_.end_line();
                return expression(nl_.rows[row], nl_.defined.size());
            }
            case 'O': {
                const int objective = in_.index(nl_.objectives.size());
                nl_.is_maximised[objective] = in_.index(2) == 1;
                in_.end_line();
                return expression(nl_.objectives[objective], nl_.defined.size());
            }
            case 'V': {
                const long k = in_.index(variables_ + nl_.defined.size()) - long(variables_);
                if (k < 0) unreadable("a defined variable has an ordinary variable's index");
                const int terms = in_.index(INT_MAX);
                in_.number();
                linear_part(nl_.defined[k], terms, k);
                return expression(nl_.defined[k], k);
            }
            case 'J':
            case 'G': {
                std::vector<Function>& owners = letter == 'J' ? nl_.rows : nl_.objectives;
                Function& owner = owners[in_.index(owners.size())];
                const int terms = in_.index(INT_MAX);
                linear_terms_left_ -= terms;
                return linear_part(owner, terms, 0);
            }
            case 'r':
                return intervals(nl_.sides, nl_.rows.size());
            case 'b':
                return intervals(nl_.bounds, variables_);
            case 'x':  // Starting values, and counts of columns, mean nothing here.
            case 'd':
            case 'k':
            case 'K':
                for (int lines = in_.index(INT_MAX); lines > 0; --lines) {
                    in_.end_line();
                    in_.number();
                    if (letter == 'x' || letter == 'd') in_.real();
                }
                return in_.end_line();
            case 'S':
                return suffix();
            case 'F':
                in_.number();
                in_.number();
                in_.number();
                unreadable("the imported function ", escaped(in_.word().substr(0, 100)),
                           " is not supported");
            default:
                unreadable("no segment starts with \"", escaped({&letter, 1}), "\"");
        }
    }

    /// An ordinary variable, or one of the first `defined` defined ones.
    int variable(std::size_t defined) {
        const std::size_t index = in_.index(variables_ + nl_.defined.size());
        if (index >= variables_ + defined) {
            unreadable("the defined variable v", index, " may not be used here");
        }
        return static_cast<int>(index);
    }

    void linear_part(Function& owner, int terms, std::size_t defined) {
        if (!owner.linear.empty()) unreadable("a segment is repeated");
        for (in_.end_line(); terms > 0; --terms, in_.end_line()) {
            owner.linear.push_back({kVariable, variable(defined), in_.coefficient()});
        }
    }

    void expression(Function& owner, std::size_t defined) {
        if (!owner.postfix.empty()) unreadable("a segment is repeated");
        std::vector<std::pair<Node, int>> waiting;  // Each node with the operands it still lacks.
        do {
            if (!waiting.empty()) --waiting.back().second;
            const Node node = next_node(defined);
            in_.end_line();
            waiting.emplace_back(node, node.opcode == kVariable ? 0 : node.argument);
            for (; !waiting.empty() && waiting.back().second == 0; waiting.pop_back()) {
                owner.postfix.push_back(waiting.back().first);
            }
        } while (!waiting.empty());
    }

    Node next_node(std::size_t defined) {
        const char letter = in_.letter();
        if (letter == 'v') return {kVariable, variable(defined)};
        if (letter == 'n') return {kNumber, 0, in_.coefficient()};
        if (letter == 's' && in_.is_binary()) return {kNumber, 0, 1.0 * in_.number<std::int16_t>()};
        if (letter == 's' || letter == 'l') return {kNumber, 0, 1.0 * in_.number()};
        if (letter != 'o')
            unreadable("an expression is incomplete before \"", escaped({&letter, 1}), "\"");
        const int opcode = in_.number();
        return {opcode, operand_count(opcode, in_)};
    }

    void intervals(std::vector<Interval>& all, std::size_t count) {
        if (!all.empty()) unreadable("a segment is repeated");
        const bool are_sides = &all == &nl_.sides;
        const auto end = [&](int side) {
            const double value = in_.real();
            if (value == -side * HUGE_VAL) unreadable("a bound is infinite on the wrong side");
            return std::isinf(value) ? End::infinite(side) : End{Number::of_double(value)};
        };
        for (in_.end_line(); all.size() < count; in_.end_line()) {
            const char kind = in_.letter();
            if (kind < '0' || kind > (are_sides ? '5' : '4')) unreadable("a bound is missing");
            Interval& interval = all.emplace_back();
            if (kind == '0' || kind == '2') interval.lower = end(-1);
            if (kind == '0' || kind == '1') interval.upper = end(1);
            if (kind == '4') interval = Interval::point(Number::of_double(in_.coefficient()));
            if (are_sides) nl_.complements.push_back(-1);
            if (kind == '5') {
                in_.number();
                nl_.complements.back() = in_.index(variables_ + 1) - 1;
                if (nl_.complements.back() < 0) unreadable("complements are counted from 1");
            }
        }
    }

    void suffix() {
        const int kind = in_.index(16);
        const bool of_variables = kind % 4 == 0;
        int entries = in_.index(INT_MAX);
        const std::string_view name = in_.word();
        const bool is_wanted =
            of_variables && entries > 0 &&
            (name == "sosno" || name == "ref" || name == "sos" || name == "sosref");
        if (is_wanted && suffixes_.contains(name)) unreadable("a suffix is repeated");
        for (in_.end_line(); entries > 0; --entries, in_.end_line()) {
            const int owner = in_.index(of_variables ? variables_ : INT_MAX);
            const double value = (kind & 4) != 0 ? in_.real() : in_.number();
            if (is_wanted && !suffixes_[name].emplace(owner, value).second) {
                unreadable("a variable is in two special ordered sets");
            }
        }
    }

    /// With sosno, a negative number means order 2. With sos, AMPL packs the set's number above
    /// four bits, of which the lowest means order 2, and the next a helper that is no member.
    void ordered_sets(std::string_view name, std::string_view weight_name) {
        std::map<double, OrderedSet> sets;
        for (const auto& [member, value] : suffixes_[name]) {
            if (value == 0) continue;
            const int code = value > 0 && value <= INT_MAX ? static_cast<int>(value) : 0;
            const bool is_packed = name == "sos";
            if (is_packed && (code & 2) != 0) continue;
            if (is_packed && code < 16) unreadable("the suffix sos is for AMPL's own use");
            OrderedSet& set = sets[is_packed ? code >> 4 : value];
            set.order = (is_packed ? (code & 1) != 0 : value < 0) ? 2 : 1;
            set.members.push_back(member);
        }
        std::map<int, double>& weights = suffixes_[weight_name];
        for (auto& [number, set] : sets) {
            std::stable_sort(set.members.begin(), set.members.end(),
                             [&](int a, int b) { return weights[a] < weights[b]; });
            if (std::ssize(set.members) > set.order) nl_.sets.push_back(std::move(set));
        }
    }

    NlScanner& in_;
    NlFile nl_;
    std::size_t variables_ = 0;
    long linear_terms_left_ = 0;
    std::map<std::string_view, std::map<int, double>> suffixes_;
};

}  // namespace

NlFile read_nl(std::string_view bytes) {
    NlScanner scanner(bytes);
    try {
        return NlReader(scanner).read();
    } catch (const Refusal& refusal) {
        unreadable(scanner.place(), ": ", refusal.what());
    }
}

void refuse_operator(int opcode) {
    const std::string names =
        " 4:mod 6:less 13:floor 14:ceil 20:or 21:and 22:< 23:<= 24:== 28:>= 29:> 30:!= 34:not 35:if"
        " 37:tanh 38:tan 40:sinh 41:sin 42:log10 43:log 44:exp 45:cosh 46:cos 47:atanh 48:atan2"
        " 49:atan 50:asinh 51:asin 52:acosh 53:acos 55:div 56:precision 57:round 58:trunc 59:count"
        " 60:numberof 61:numberof 62:atleast 63:atmost 64:piecewise-linear 65:if 66:exactly"
        " 67:!atleast 68:!atmost 69:!exactly 70:forall 71:exists 72:==> 73:<==> 74:alldiff"
        " 75:!alldiff ";
    const std::size_t found = names.find(text(" ", opcode, ":"));
    if (found == std::string::npos) unreadable("there is no operator o", opcode);
    const std::size_t start = names.find(':', found) + 1;
    unreadable("the operator ", names.substr(start, names.find(' ', start) - start),
               " is not supported");
}

}  // namespace rltasl::check
