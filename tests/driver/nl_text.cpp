#include "tests/driver/nl_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "asl_driver/nl/nl_file.hpp"
#include "support/user_error.hpp"

namespace rltasl {

std::string nl_text(std::string expression, const std::vector<std::string>& bounds) {
    std::replace(expression.begin(), expression.end(), ' ', '\n');
    return fmt::format(
        "g3 1 1 0\n{0} 0 1 0 0\n0 1\n0 0\n0 {0} 0\n0 0 0 1\n0 0 0 0 0\n0 0\n0 0\n0 0 0 0 0\n"
        "O0 0\n{1}\nb\n{2}\n",
        bounds.size(), expression, fmt::join(bounds, "\n"));
}

nl::Problem read_nl(const std::string& bytes) { return nl::NlFile(bytes, "m").read_problem(); }

Model model_of(const std::string& bytes) {
    const nl::Problem problem = read_nl(bytes);
    return nearest(translate(problem, select_objective(problem, 1)).model);
}

std::string refusal(const std::string& bytes) {
    try {
        static_cast<void>(model_of(bytes));
    } catch (const UserError& error) {
        return fmt::format("{} {}", static_cast<int>(error.kind()), error.what());
    }
    return "accepted";
}

std::string repeated(std::string_view text, int count) {
    std::string all;
    for (int i = 0; i < count; ++i) all += text;
    return all;
}

}  // namespace rltasl
