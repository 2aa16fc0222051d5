#include "report/json_report.hpp"

#include <nlohmann/json.hpp>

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

}  // namespace

std::string json_report(const Outcome& outcome, const Options& options) {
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
    report["certified"] = result.certified;
    report["nodes"] = result.nodes;
    report["seconds"] = result.seconds;
    report["relaxations"] = result.relaxations;
    report["relaxation_seconds"] = result.relaxation_seconds;
    if (result.fixed_tree) {
        report["fixed_tree"] = {{"loose_seconds", result.fixed_tree->loose_seconds},
                                {"tight_seconds", result.fixed_tree->tight_seconds}};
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
    return report.dump(2) + '\n';
}

}  // namespace rltasl
