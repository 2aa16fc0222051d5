#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <sstream>
#include <string>
#include <vector>

#include "lp/problem.hpp"

/// The conventions that the C interfaces of CPLEX and Xpress share.
namespace rltasl::lp {

/// Both write infinity as 1e20.
[[nodiscard]] inline double clipped(double value) { return std::clamp(value, -1e20, 1e20); }

[[nodiscard]] inline std::vector<double> clipped(std::vector<double> values) {
    for (double& value : values) value = clipped(value);
    return values;
}

/// A letter for each of an adapter's rows: Less than its upper side, Equal to it, or in a Range.
[[nodiscard]] inline std::string senses_of(const Rows& rows) {
    std::string senses(rows.size(), 'L');
    for (int i = 0; i < rows.size(); ++i) {
        if (std::isfinite(rows.lower[i])) senses[i] = rows.lower[i] == rows.upper[i] ? 'E' : 'R';
    }
    return senses;
}

/// A vendor's message with its runs of white space made single blanks.
[[nodiscard]] inline std::string one_line(const char* message) {
    std::istringstream words(message);
    std::string line;
    for (std::string word; words >> word;) line += (line.empty() ? "" : " ") + word;
    return line;
}

/// 0, 1, …, count − 1.
[[nodiscard]] inline std::vector<int> all_indices(std::size_t count) {
    std::vector<int> indices(count);
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
}

}  // namespace rltasl::lp
