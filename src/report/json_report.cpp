#include "report/json_report.hpp"

#include <nlohmann/json.hpp>
#include <utility>

#include "options/descriptors.hpp"
#include "report/printable.hpp"

namespace rltasl {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kFormat = 1;

Json number(std::optional<double> value) { return value ? Json(*value + 0.0) : Json(); }

Json option_value(const OptionValue& value) {
    if (const auto* real = std::get_if<double>(&value)) return *real;
    if (const auto* whole = std::get_if<std::int64_t>(&value)) return *whole;
    if (const auto* text = std::get_if<std::string>(&value)) return printable(*text);
    return nullptr;
}

Json json_of(const InfeasibleSet& set) {
    using Kind = InfeasibleSet::Member::Kind;
    Json json{{"minimal", set.is_minimal()}};
    for (const char* key : {"constraints", "bounds", "lower_bounds", "upper_bounds"})
        json[key] = Json::array();
    int last_variable = -1;
    for (const InfeasibleSet::Member& member : set.members) {
        const std::string name = printable(member.name);
        if (!member.is_bound()) {
            json["constraints"].push_back(name);
            continue;
        }
        if (std::exchange(last_variable, member.index) != member.index)
            json["bounds"].push_back(name);
        json[member.kind == Kind::kLowerBound ? "lower_bounds" : "upper_bounds"].push_back(name);
    }
    return json;
}

void add_solutions(Json& report, const Result& result, std::span<const std::string> variables) {
    report["variables"] = Json::array();
    if (!result.solutions.empty()) {
        for (const std::string& name : variables) report["variables"].push_back(printable(name));
    }
    report["solutions"] = Json::array();
    for (const FeasiblePoint& found : result.solutions) {
        report["solutions"].push_back({{"objective", found.objective},
                                       {"violation", found.violation},
                                       {"point", found.point.items()}});
    }
}

}  // namespace

std::string json_report(const Outcome& outcome, const Options& options,
                        std::span<const std::string> variables) {
    const Result& result = outcome.result;
    Json report;
    report["format"] = kFormat;
    report["version"] = RLTASL_VERSION;
    report["status"] = outcome.code.status;
    report["solve_result_num"] = outcome.code.number;
    report["message"] = outcome.message;
    report["sense"] = nullptr;
    if (outcome.sense)
        report["sense"] = outcome.sense == Sense::kMinimise ? "minimise" : "maximise";
    report["objective"] = number(result.objective);
    report["bound"] = number(result.bound);
    report["root_bound"] = number(result.root_bound);
    report["gap"] = number(relative_gap(result.objective, result.bound));
    report["violation"] = number(result.violation);
    report["has_duals"] = outcome.duals.has_value();
    report["certified"] = result.certified;
    report["nodes"] = result.nodes;
    report["seconds"] = result.seconds;
    report["work"] = result.work;
    report["relaxations"] = result.relaxations;
    report["relaxation_seconds"] = result.relaxation_seconds;
    report["engine_seconds"] = result.engine_seconds;
    if (result.fixed_tree) {
        report["fixed_tree"] = {{"loose_seconds", result.fixed_tree->loose_seconds},
                                {"tight_seconds", result.fixed_tree->tight_seconds},
                                {"loose_engine_seconds", result.fixed_tree->loose_engine_seconds},
                                {"tight_engine_seconds", result.fixed_tree->tight_engine_seconds}};
    }
    report["engine_assertions"] = outcome.engine_assertions;
    report["plan"] = nullptr;
    if (result.plan) {
        report["plan"] = {{"method", result.plan->method},
                          {"bounder", result.plan->bounder},
                          {"integers", result.plan->integers},
                          {"auxbounds", result.plan->auxiliary_bounds},
                          {"threads", result.plan->threads}};
    }
    report["statistics"] = Json::array();
    for (const Tally& tally : result.statistics) {
        report["statistics"].push_back({{"kind", tally.kind},
                                        {"name", tally.name},
                                        {"calls", tally.calls},
                                        {"successes", tally.successes},
                                        {"seconds", tally.seconds}});
    }
    report["hints"] = Json::array();
    for (const std::string& hint : result.hints) report["hints"].push_back(printable(hint));
    for (const OptionDescriptor& option : option_descriptors()) {
        report["options"][std::string(option.name)] = option_value(option.field.get(options));
    }
    report["iis"] = outcome.infeasible_set ? json_of(*outcome.infeasible_set) : Json();
    add_solutions(report, result, variables);
    return report.dump(2) + '\n';
}

std::string json_line(const Progress& progress) {
    const Json line{{"seconds", progress.seconds},
                    {"nodes", progress.nodes},
                    {"open", progress.open},
                    {"objective", number(progress.best)},
                    {"bound", number(progress.bound)}};
    return line.dump() + '\n';
}

}  // namespace rltasl
