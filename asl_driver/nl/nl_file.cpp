#include "asl_driver/nl/nl_file.hpp"

#include "asl_driver/nl/asl_reader.hpp"
#include "options/text.hpp"

namespace rltasl::nl {

NlFile::NlFile(std::string_view bytes, std::string stub, std::string_view extension)
    : stub_(std::move(stub)),
      bytes_(decode_text(bytes)),
      after_header_(bytes_, stub_ + std::string(extension)),
      header_(read_header(after_header_)) {}

Problem NlFile::read_problem() const {
    Scanner scanner = after_header_;
    check_header(header_, scanner);
    Names names = read_names(stub_, header_);
    ScreenedFile screened = screen(scanner, header_, names);
    const std::vector<ComplementLine> complements = std::move(screened.complements);
    Problem problem = read_with_asl(header_, std::move(screened), std::move(names));
    reconcile_complements(problem, complements, scanner);

    // The header's counts cannot reveal this cut.
    const std::string_view last_line =
        std::string_view(bytes_).substr(bytes_.find_last_of("\r\n") + 1);
    if (!header_.is_binary && !trim(last_line).empty() &&
        last_line.find('#') == std::string::npos) {
        problem.warnings.push_back(
            "The .nl file has no final line end. If it was cut short, its last number is wrong.");
    }
    return problem;
}

}  // namespace rltasl::nl
