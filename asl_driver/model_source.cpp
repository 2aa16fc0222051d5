#include "asl_driver/model_source.hpp"

#include <system_error>

#include "asl_driver/files.hpp"
#include "asl_driver/formats/model_file.hpp"
#include "asl_driver/nl/sol_file.hpp"
#include "options/text.hpp"

namespace rltasl {

void ModelSource::open() {
    if (!command_.is_nl()) return;
    try {
        const std::string extension = command_.model.substr(command_.stub.size());
        header_ = file_.emplace(read_file(command_.model), command_.stub, extension).header();
    } catch (const std::system_error& error) {
        throw UserError(UserError::Kind::kBadFile, error.what());
    }
}

nl::Problem ModelSource::read() const {
    return file_ ? file_->read_problem() : formats::read_model(command_.model);
}

bool ModelSource::is_quick_to_read() const {
    constexpr std::uintmax_t kQuickBytes = 2 << 20;  // The readers take over 10 MB a second.
    std::error_code no_size;
    const std::uintmax_t size = std::filesystem::file_size(command_.model, no_size);
    return !no_size && size <= kQuickBytes && !lower_case(command_.model).ends_with(".gz");
}

void ModelSource::finish(const nl::Problem& problem) {
    close();
    is_read_ = true;
    for (const Variable& variable : problem.variables) names_.variables.push_back(variable.name);
    for (const nl::Row& row : problem.rows) names_.rows.push_back(row.name);
}

bool ModelSource::wants_bare_answer() const {
    return header_ && !header_->asks_for_code && !command_.output.empty() && !command_.for_ampl;
}

std::string ModelSource::answer(const Outcome& outcome, const Options& options) const {
    if (!header_) return formats::solution_text(names_.variables, outcome);
    if (wants_bare_answer()) return nl::bare_sol_text(*header_, outcome);
    return nl::sol_text(*header_, outcome, static_cast<int>(options.objective_number - 1),
                        {options.returns_bound, wishes(options, kRelativeGapOnProblem),
                         wishes(options, kAbsoluteGapOnProblem)});
}

}  // namespace rltasl
