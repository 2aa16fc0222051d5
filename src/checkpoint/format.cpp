#include "checkpoint/format.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/crc.hpp>
#include <charconv>
#include <unordered_map>

#include "expression/limits.hpp"
#include "support/user_error.hpp"

namespace rltasl {
namespace {

constexpr std::string_view kSignature = "rltasl checkpoint ";
constexpr int kVersion = 1;

std::string last_line_for(std::string_view text) {
    boost::crc_32_type crc;
    crc.process_bytes(text.data(), text.size());
    return fmt::format("end {:08x}\n", crc.checksum());
}

class TextWriter {
  public:
    /// Starts a line.
    void line(std::string_view keyword, const auto&... values) {
        text_ += '\n';
        text_ += keyword;
        (put(values), ...);
    }

    void search(const SearchState& state) {
        line("search", state.form, state.nodes, state.bound, state.cutoff);
        if (!state.point.empty()) line("point", state.point.items());
        if (!state.reduced_point.empty()) line("reduced", state.reduced_point.items());
        if (state.task_seconds > 0) line("task", state.task_seconds);
        if (state.tree) tree(*state.tree);
        if (state.focus) {
            const auto& [part, gaps] = *state.focus;
            line("focus", part, gaps.relative, gaps.absolute);
        }
        if (!state.parts.empty()) line("parts", state.parts.size());
        for (const SearchState& part : state.parts) search(part);
    }

    [[nodiscard]] std::string finish() && {
        text_ += '\n';
        text_ += last_line_for(text_);
        return std::move(text_);
    }

  private:
    void tree(const TreeState& state) {
        line("tree", state.closed_bound);
        for (const VariableId j : state.axes.ids()) {
            const auto& [variable, offset] = state.axes[j];
            line("axis", variable ? index(*variable) : -1, offset, state.box[j]);
        }
        for (const auto& [j, kind, value, count] : state.gains) line("gain", j, kind, value, count);
        for (const auto& [row, is_active] : state.cuts) line("cut", is_active ? 1 : 0, row);
        for (const auto& [bound, depth, differences, own_start] : state.open) {
            line("node", bound, depth, differences);
            if (own_start) start(*own_start);
        }
        line("work", state.ledger.search_work, state.ledger.is_stalled ? 1 : 0);
        for (const auto& [technique, account] : state.ledger.accounts)
            line("budget", technique, account.success_rate, account.spent);
    }

    /// Nodes share their cuts, so each is written once, and then named by its number.
    void start(const StoredStart& stored) {
        for (const StoredStart::Row& row : stored.rows) {
            if (row.cut && numbers_.emplace(row.cut.get(), std::ssize(numbers_)).second)
                line("local", *row.cut);
        }
        line("start", stored.rows.size());
        for (const auto& [cut, j_set, choice] : stored.rows) {
            if (cut) {
                put(-1 - numbers_.at(cut.get()));
            } else {
                put(j_set), put(choice);
            }
        }
        if (!stored.basis.empty()) line("basis", stored.basis);
    }

    template <typename Value>
    void put(const Value& value) {
        std::array<char, 32> digits;  // The longest double has 24.
        text_ += ' ';
        text_.append(digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr);
    }
    void put(const std::string& name) {
        text_ += ' ';
        std::ranges::replace_copy(name, std::back_inserter(text_), ' ', '_');
    }
    void put(VariableId j) { put(index(j)); }
    void put(Interval range) { put(range.lower), put(range.upper); }
    void put(const Deduction& deduction) { put(deduction.variable), put(deduction.range); }
    void put(const Term& term) {
        put(term.coefficient), put(term.monomial.degree());
        for (const VariableId j : term.monomial) put(j);
    }
    void put(const Constraint& row) {
        const Inexactness& error = row.body.inexactness();
        put(row.sides), put(error.relative), put(error.absolute), put(row.body.terms());
    }
    template <typename Item>
    void put(const std::vector<Item>& items) {
        put(items.size());
        for (const Item& item : items) put(item);
    }

    std::string text_ = fmt::format("{}{}", kSignature, kVersion);
    std::unordered_map<const Constraint*, std::int64_t> numbers_;  ///< Of the local cuts.
};

class TextReader {
  public:
    TextReader(std::string_view text, std::string_view source)
        : text_(text), rest_(text), source_(source) {}

    [[nodiscard]] SearchState checkpoint(std::uint64_t model) {
        if (!text_.starts_with(kSignature)) refuse("is no checkpoint of rltasl");
        const std::size_t end = text_.rfind("\nend ") + 1;
        if (end == 0) refuse("has been cut short");
        rest_ = text_.substr(kSignature.size(), end - kSignature.size());
        if (const auto version = number<int>(); version != kVersion) {
            refuse(fmt::format("has the format {}, and this release reads only {}", version,
                               kVersion));
        }
        if (text_.substr(end) != last_line_for(text_.substr(0, end))) {
            refuse("is damaged: its checksum is wrong");
        }
        require(takes("model"));
        if (number<std::uint64_t>() != model)
            refuse("is the checkpoint of another model, or of another objective");
        SearchState state = search(0);
        require(word().empty());
        return state;
    }

  private:
    [[nodiscard]] SearchState search(int depth) {
        constexpr int kDeepest = 100;  // Of parts within parts.
        require(depth < kDeepest && takes("search"));
        SearchState state{number<std::uint64_t>(), count<std::int64_t>(), real(), real()};
        if (takes("point")) state.point = point();
        if (takes("reduced")) state.reduced_point = point();
        if (takes("task")) state.task_seconds = real();
        if (takes("tree")) state.tree = tree();
        if (takes("focus")) state.focus = {count<int>(), {real(), real(), false}};
        for (int k = takes("parts") ? count<int>() : 0; k > 0; --k)
            state.parts.push_back(search(depth + 1));
        require((!state.focus || state.parts.size() == 1) && (!state.tree || state.parts.empty()));
        return state;
    }

    [[nodiscard]] TreeState tree() {
        TreeState state{.closed_bound = real()};
        while (takes("axis")) {
            const int j = number<int>();
            state.axes.push_back({j >= 0 ? std::optional(VariableId{j}) : std::nullopt, finite()});
            state.box.push_back(range());
        }
        const int size = state.box.size();
        while (takes("gain"))
            state.gains.push_back({variable(size), count<int>(), finite(), count<int>()});
        while (takes("cut")) {
            const bool is_active = count<int>() != 0;
            state.cuts.push_back({cut(size), is_active});
        }
        while (takes("node")) {
            StoredNode& node = state.open.emplace_back(StoredNode{real(), count<int>()});
            for (int k = count<int>(); k > 0; --k)
                node.differences.push_back({variable(size), range()});
            while (takes("local"))
                local_cuts_.push_back(std::make_shared<const Constraint>(cut(size)));
            if (takes("start")) node.start = std::make_shared<const StoredStart>(start());
        }
        if (takes("work")) state.ledger = ledger();
        return state;
    }

    [[nodiscard]] Ledger ledger() {
        Ledger stored{amount(), count<int>() != 0};
        while (takes("budget")) {
            std::string technique(word());
            std::ranges::replace(technique, '_', ' ');
            // As the first files of this format have them.
            static const std::map<std::string, std::string> kFormerNames{
                {"flips", "1-opt"},
                {"jumps", "feasibility jump"},
                {"subtree", "neighbourhoods"},
                {"probing", "strong branching"}};
            if (kFormerNames.contains(technique)) technique = kFormerNames.at(technique);
            const Ledger::Account account{amount(), amount()};
            require(account.success_rate <= 1);
            stored.accounts[technique] = account;
        }
        return stored;
    }

    [[nodiscard]] double amount() {
        const double value = finite();
        require(value >= 0);
        return value;
    }

    [[nodiscard]] StoredStart start() {
        StoredStart stored;
        for (int k = count<int>(); k > 0; --k) {
            const int first = number<int>();
            require(first >= -std::ssize(local_cuts_));
            stored.rows.push_back(first < 0 ? StoredStart::Row{local_cuts_[-1 - first]}
                                            : StoredStart::Row{nullptr, first, count<int>()});
        }
        if (takes("basis")) stored.basis = word();
        require(std::ranges::all_of(stored.basis, [](char c) { return '0' <= c && c <= '3'; }));
        return stored;
    }

    [[nodiscard]] Constraint cut(int size) {
        const Interval sides = range();
        const Inexactness error{finite(), real()};
        std::vector<Term> terms;
        for (int k = count<int>(); k > 0; --k) {
            Term& term = terms.emplace_back(Term{finite(), {}});
            const int degree = count<int>();
            require(degree <= limits::kDegree);
            for (int slot = 0; slot < degree; ++slot) term.monomial *= variable(size);
        }
        return {{std::move(terms), error}, sides};
    }

    [[nodiscard]] Point point() {
        Point values;
        for (int k = count<int>(); k > 0; --k) values.push_back(finite());
        return values;
    }

    [[nodiscard]] VariableId variable(int size) {
        const int j = count<int>();
        require(j < size);
        return VariableId{j};
    }

    [[nodiscard]] Interval range() {
        const Interval ends{real(), real()};
        require(!ends.is_empty());
        return ends;
    }

    [[nodiscard]] double finite() {
        const double value = real();
        require(std::isfinite(value));
        return value;
    }

    [[nodiscard]] double real() {
        const auto value = number<double>();
        require(!std::isnan(value));
        return value;
    }

    template <typename Whole>
    [[nodiscard]] Whole count() {
        const auto value = number<Whole>();
        require(value >= 0);
        return value;
    }

    template <typename Value>
    [[nodiscard]] Value number() {
        const std::string_view digits = word();
        Value value{};
        const auto [end, error] = std::from_chars(digits.begin(), digits.end(), value);
        require(error == std::errc() && end == digits.end());
        return value;
    }

    [[nodiscard]] bool takes(std::string_view keyword) {
        const std::string_view before = rest_;
        if (word() == keyword) return true;
        rest_ = before;
        return false;
    }

    [[nodiscard]] std::string_view word() {
        const auto is_blank = [](char c) { return c == ' ' || c == '\n'; };
        const auto* const first = std::ranges::find_if_not(rest_, is_blank);
        const auto* const last = std::find_if(first, rest_.end(), is_blank);
        rest_ = {last, rest_.end()};
        return {first, last};
    }

    void require(bool holds) const {
        if (holds) return;
        refuse(fmt::format("is damaged in line {}",
                           1 + std::count(text_.begin(), rest_.begin(), '\n')));
    }

    [[noreturn]] void refuse(std::string_view complaint) const {
        throw UserError(UserError::Kind::kBadFile, fmt::format("{} {}", source_, complaint));
    }

    std::string_view text_;
    std::string_view rest_;
    std::string_view source_;
    std::vector<std::shared_ptr<const Constraint>> local_cuts_;
};

}  // namespace

std::string checkpoint_text(const SearchState& state, std::uint64_t model) {
    TextWriter writer;
    writer.line("model", model);
    writer.search(state);
    return std::move(writer).finish();
}

SearchState parse_checkpoint(std::string_view text, std::uint64_t model, std::string_view source) {
    return TextReader(text, source).checkpoint(model);
}

}  // namespace rltasl
