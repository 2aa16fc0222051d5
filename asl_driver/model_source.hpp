#pragma once

#include <optional>

#include "asl_driver/command_line.hpp"
#include "asl_driver/nl/nl_file.hpp"
#include "report/outcome.hpp"

namespace rltasl {

/// The names in a problem, in its order.
struct ModelNames {
    std::vector<std::string> variables;
    std::vector<std::string> rows;
};

/// The model's file, of any format, and the text that answers it.
class ModelSource {
  public:
    /// `command` must outlive this.
    explicit ModelSource(const CommandLine& command) : command_(command) {}

    /// Reads the header of a .nl file, which is all that an answer needs. Throws UserError.
    void open();

    /// Reads the rest, after `open`. Throws UserError.
    [[nodiscard]] nl::Problem read() const;

    /// Whether its size shows that `read` takes a small part of a second.
    [[nodiscard]] bool is_quick_to_read() const;

    /// Keeps what an answer needs of the problem that was read, and frees the file.
    void finish(const nl::Problem& problem);

    /// Frees the memory of a file that was not read to its end.
    void close() { file_.reset(); }

    [[nodiscard]] bool can_answer() const { return header_ || is_read_; }
    [[nodiscard]] const ModelNames& names() const { return names_; }

    /// Whether the answer must end with the duals and the point, and so has no result code. ASL
    /// writes that for a header which asks for no code, and CasADi, which calls with -o, relies on
    /// it.
    [[nodiscard]] bool wants_bare_answer() const;

    [[nodiscard]] std::string answer(const Outcome& outcome, const Options& options) const;

  private:
    const CommandLine& command_;
    bool is_read_ = false;
    std::optional<nl::Header> header_;
    std::optional<nl::NlFile> file_;
    ModelNames names_;
};

}  // namespace rltasl
