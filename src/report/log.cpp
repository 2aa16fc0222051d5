#include "report/log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/printable.hpp"

namespace rltasl {
namespace {

constexpr int kRowsPerHeading = 20;
constexpr std::string_view kRow = "{:<10}{:>9}{:>9} |{:>15}{:>15}{:>9} |{:>8}";

std::string value_cell(std::optional<double> value) {
    if (!value) return "-";
    const double size = std::abs(*value);
    const bool fits = size == 0 || (size >= 1e-3 && size < 1e6);
    return fits ? fmt::format("{:.6f}", *value + 0.0) : fmt::format("{:.6e}", *value);
}

std::string gap_cell(std::optional<double> gap) {
    if (!gap) return "-";
    return *gap < 10 ? fmt::format("{:.2f}%", 100 * *gap) : "large";
}

}  // namespace

void Log::line(std::string_view text) { *out_ << printable(text) << '\n' << std::flush; }

void Log::model(const Model& model) {
    const auto integers =
        std::count_if(model.variables.begin(), model.variables.end(),
                      [](const Variable& variable) { return variable.is_integer; });
    line(fmt::format("{} over {} variables ({} integer) and {} constraints, degree {}",
                     model.sense == Sense::kMinimise ? "Minimising" : "Maximising",
                     model.variables.size(), integers, model.constraints.size(), model.degree()));
}

void Log::progress(const Progress& progress) {
    if (rows_++ % kRowsPerHeading == 0) {
        line(fmt::format(kRow, "Found by", "Nodes", "Open", "Bound", "Best", "Gap", "Time"));
    }
    line(fmt::format(kRow, progress.found_by, progress.nodes, progress.open,
                     value_cell(progress.bound), value_cell(progress.best),
                     gap_cell(relative_gap(progress.best, progress.bound)),
                     fmt::format("{:.1f}s", progress.seconds)));
}

void Log::outcome(const Outcome& outcome) {
    line(outcome.message);
    for (const std::string& hint : outcome.result.hints) line(hint);
}

void Log::statistics(std::vector<Tally> tallies) {
    constexpr std::string_view kTallyRow = "{:<14}{:<16}{:>10}{:>11}{:>10}";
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
    for (int j = 0; j < shown; ++j) {
        line(fmt::format("  {} = {}", names[j], point.items()[j] + 0.0));
    }
    if (shown < point.size()) {
        line(fmt::format("  and {} more; wantsol=3 prints them all", point.size() - shown));
    }
}

}  // namespace rltasl
