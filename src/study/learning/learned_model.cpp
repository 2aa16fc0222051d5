#include "study/learning/learned_model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <fstream>
#include <nlohmann/json.hpp>
#include <stdexcept>

#include "study/learning/features.hpp"
#include "support/user_error.hpp"

namespace rltasl::study {
namespace {

using nlohmann::json;

constexpr int kFormat = 1;

/// A tree is a leaf's value, or [feature, threshold, tree if at most the threshold, tree if not].
double leaf_value(const json& tree, const Features& features) {
    const json* node = &tree;
    while (node->is_array()) {
        const auto name = node->at(0).get<std::string>();
        if (!features.contains(name)) throw std::runtime_error("there is no feature " + name);
        // The trees were grown on features rounded to single precision.
        const double value = static_cast<float>(features.at(name));
        node = &node->at(value <= node->at(1).get<double>() ? 2 : 3);
    }
    return node->get<double>();
}

/// The quantile of the trees' values, interpolated between the two nearest.
double forest_value(const json& trees, double quantile, const Features& features) {
    if (trees.empty()) throw std::runtime_error("a forest has no trees");
    std::vector<double> values;
    for (const json& tree : trees) values.push_back(leaf_value(tree, features));
    std::sort(values.begin(), values.end());
    const double position = quantile * static_cast<double>(values.size() - 1);
    const auto below = static_cast<std::size_t>(position);
    const std::size_t above = std::min(below + 1, values.size() - 1);
    return std::lerp(values[below], values[above], position - std::floor(position));
}

Prediction predict(const json& selector, const Features& features) {
    const auto quantile = selector.at("quantile").get<double>();
    if (quantile < 0 || quantile > 1) throw std::runtime_error("the quantile is not in [0, 1]");
    const double loose = forest_value(selector.at("loose"), quantile, features);
    const double tight = forest_value(selector.at("tight"), quantile, features);
    const bool is_tight = loose == tight ? selector.at("tie") == "tight" : tight > loose;
    return {loose, tight, is_tight ? AuxiliaryBounds::kTight : AuxiliaryBounds::kLoose};
}

json read_selectors(const std::string& path) {
    std::ifstream file(path);
    if (!file) throw std::runtime_error("the file cannot be opened");
    json document = json::parse(file);
    if (document.at("format") != kFormat) {
        throw std::runtime_error(fmt::format("this version reads only format {}", kFormat));
    }
    return std::move(document.at("selectors"));
}

}  // namespace

std::optional<Prediction> predict_pace(const std::string& path, const Model& model,
                                       const Options& options) {
    constexpr std::array kMethods{"auto", "dual", "primal", "barrier"};
    const std::string method = kMethods[static_cast<int>(options.lp_method)];
    const std::string engine = options.lp_solver == "auto" ? "clp" : options.lp_solver;
    try {
        for (const json& selector : read_selectors(path)) {
            if (selector.at("engine").get<std::string>() == engine &&
                selector.at("tightening").get<bool>() == (options.obbt || options.fbbt) &&
                selector.at("integers").get<bool>() == model.has_integers() &&
                selector.value("method", method) == method) {
                return predict(selector, compute_features(model));
            }
        }
        return std::nullopt;
    } catch (const std::exception& error) {
        throw UserError(UserError::Kind::kBadOption,
                        fmt::format("cannot use auxmodel={}: {}; name a file that "
                                    "`rltasl-study train` wrote",
                                    path, error.what()));
    }
}

std::optional<std::string> choose_auxiliary_bounds(const Model& model, Options& options) {
    if (options.auxiliary_model.empty() || options.auxiliary_bounds != AuxiliaryBounds::kAuto) {
        return std::nullopt;
    }
    const auto prediction = predict_pace(options.auxiliary_model, model, options);
    if (!prediction) {
        return "auxmodel was not trained for this engine, method, tightening and kind of model; "
               "ignoring it";
    }
    options.auxiliary_bounds = prediction->choice;
    if (options.bounder == BounderChoice::kAuto) options.bounder = BounderChoice::kSimplex;
    return fmt::format(
        "auxmodel predicts a normalised pace of {:.6f} for loose and {:.6f} for tight",
        prediction->loose, prediction->tight);
}

}  // namespace rltasl::study
