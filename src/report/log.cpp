#include "report/log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "report/printable.hpp"

namespace rltasl {
namespace {

constexpr int kRowsPerHeading = 20;
constexpr std::string_view kRow = "{:<16}{:>9}{:>9} |{:>15}{:>15}{:>9} |{:>8}";

std::string value_cell(std::optional<double> value) {
    if (!value) return "-";
    const double size = std::abs(*value);
    const bool fits = size == 0 || (size >= 1e-3 && size < 1e6);
    return fits ? fmt::format("{:.6f}", *value + 0.0) : fmt::format("{:.6e}", *value);
}

std::string gap_cell(std::optional<double> gap) {
    if (!gap) return "-";
    return *gap < 10 ? fmt::format("{:.2f}%", 100 * *gap) : ">999%";
}

/// In place of the solver's short name for it.
std::string_view source_in_words(std::string_view source) {
    static const std::map<std::string_view, std::string_view> kWords{
        {"start", "starting point"},    {"resumed", "checkpoint"},    {"task", "cluster worker"},
        {"corner", "corner of bounds"}, {"local", "local optimiser"}, {"dive", "rounding in turn"},
        {"flips", "flipping bits"},     {"jumps", "one-value moves"}, {"subtree", "smaller model"},
        {"leaf", "tiny box"},           {"parts", "joining parts"},   {"blocks", "joining parts"},
        {"tables", "elimination"}};
    const auto found = kWords.find(source);
    return found == kWords.end() ? source : found->second;
}

}  // namespace

void Log::line(std::string_view text) { *out_ << printable(text) << '\n' << std::flush; }

void Log::model(const Model& model) {
    const auto integers =
        std::count_if(model.variables.begin(), model.variables.end(),
                      [](const Variable& variable) { return variable.is_integer; });
    line(fmt::format("{} over {} ({} integer) and {}, degree {}",
                     model.sense == Sense::kMinimise ? "Minimising" : "Maximising",
                     counted(model.variables.size(), "variable"), integers,
                     counted(std::ssize(model.constraints), "constraint"), model.degree()));
}

void Log::progress(const Progress& progress) {
    if (rows_ == 0) {
        line("Nodes are boxes that were searched, and Open ones wait. No point can beat Bound.");
    }
    if (rows_++ % kRowsPerHeading == 0) {
        line(fmt::format(kRow, "Found by", "Nodes", "Open", "Bound", "Best", "Gap", "Time"));
    }
    line(fmt::format(kRow, source_in_words(progress.found_by), progress.nodes, progress.open,
                     value_cell(progress.bound), value_cell(progress.best),
                     gap_cell(relative_gap(progress.best, progress.bound)),
                     fmt::format("{:.1f}s", progress.seconds)));
}

void Log::first_point(const Progress& progress) {
    line(fmt::format("A feasible point ({}) has the objective {:.10g}",
                     source_in_words(progress.found_by), progress.best.value_or(kInfinity)));
}

void Log::outcome(const Outcome& outcome) {
    line(outcome.message);
    for (const std::string& hint : outcome.result.hints) line(hint);
}

void Log::quality(const Result& result) {
    line(fmt::format("The point's largest violation of a constraint is {:.2g}",
                     result.violation.value_or(0)));
    if (result.solutions.size() < 2) return;
    line(
        fmt::format("Kept {} distinct points, with objectives from {:.10g} to {:.10g}; "
                    "report=FILE lists them",
                    result.solutions.size(), result.solutions.front().objective,
                    result.solutions.back().objective));
}

void Log::statistics(std::vector<Tally> tallies) {
    constexpr std::string_view kTallyRow = "{:<14}{:<18}{:>10}{:>11}{:>10}";
    line(fmt::format(kTallyRow, "Kind", "Name", "Calls", "Successes", "Seconds"));
    for (auto first = tallies.begin(); first != tallies.end();) {
        const auto last = std::stable_partition(
            first, tallies.end(), [kind = first->kind](const Tally& t) { return t.kind == kind; });
        for (; first != last; ++first) {
            const bool is_count = first->kind == "node";
            line(fmt::format(kTallyRow, first->kind, first->name, first->calls,
                             is_count ? "-" : std::to_string(first->successes),
                             is_count ? "-" : fmt::format("{:.3f}", first->seconds)));
        }
    }
}

void Log::point(std::span<const std::string> names, const Point& point, int most) {
    const int shown = std::min(point.size(), most);
    values(names, std::span(point.items()).first(shown));
    if (shown < point.size()) {
        line(fmt::format("  and {} more; wantsol=3 prints them all", point.size() - shown));
    }
}

void Log::values(std::span<const std::string> names, std::span<const double> values) {
    for (std::size_t k = 0; k < values.size(); ++k)
        line(fmt::format("  {} = {}", names[k], values[k] + 0.0));
}

}  // namespace rltasl
