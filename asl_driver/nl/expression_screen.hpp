#pragma once

#include <map>

#include "asl_driver/nl/screen.hpp"

namespace rltasl::nl {

/// The part of `screen` that checks expressions, and passes them on in the operators that ASL
/// reads.
class ExpressionScreen {
  public:
    /// `is_defined` tells, at any time, which defined variables have been read. All the arguments
    /// must outlive this.
    ExpressionScreen(Scanner& scanner, const Header& header, const std::vector<bool>& is_defined,
                     ScreenedFile& out)
        : in_(scanner), header_(header), is_defined_(is_defined), out_(out) {}

    /// Reads one expression. `owner` names it in messages.
    void screen(std::string_view owner);

    /// Reads an F segment. Only the name matters, for the refusal of the first call.
    void note_imported_function();

    /// Reads the index of a variable, or of one that is defined by now.
    [[nodiscard]] int usable_variable();

  private:
    /// An operator that is being read.
    struct Open {
        int awaited;       ///< The operands that it still lacks.
        bool wants_truth;  ///< Each must be passed on as 0 or 1.
    };

    double constant(char letter);
    Open operation(std::string_view owner, bool wants_truth);
    void test_against_zero();
    int list(int opcode, int least);
    void piecewise_linear_term();

    Scanner& in_;
    const Header& header_;
    const std::vector<bool>& is_defined_;
    ScreenedFile& out_;
    std::map<int, std::string_view> imported_;
};

}  // namespace rltasl::nl
