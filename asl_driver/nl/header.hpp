#pragma once

#include <array>
#include <string>

#include "asl_driver/nl/scanner.hpp"

namespace rltasl::nl {

/// What the ten lines at the top of a .nl file declare. No count is negative.
struct Header {
    /// The variables from `end - count` to before `end` are integer.
    struct IntegerBlock {
        int end;
        int count;
    };

    /// The counts of variables that occur nonlinearly.
    struct Nonlinear {
        int in_rows = 0;
        int in_objectives = 0;
        int in_both = 0;
        std::size_t place = 0;  ///< Of their line.
        bool is_old = false;    ///< The line leaves out `in_both`.
    };

    std::string caller_options;  ///< The numbers on the first line, which the .sol file echoes.
    bool is_binary = false;
    bool has_comment = false;    ///< On the first line, where AMPL and Pyomo always put one.
    bool asks_for_code = false;  ///< And for suffixes, which follow the point in the .sol file.
    int variables = 0;
    int rows = 0;
    int objectives = 0;
    int logical_rows = 0;
    int imported_functions = 0;
    int defined_variables = 0;
    int row_nonzeros = 0;
    int objective_nonzeros = 0;  ///< With logical rows, AMPL writes an unrelated number here.
    Nonlinear nonlinear;

    /// Those that are nonlinear in both, in rows only, and in objectives only; then the linear
    /// ones.
    std::array<IntegerBlock, 4> integer_blocks{};
};

/// Reads the header and leaves `scanner` at the first segment. Throws UserError if there is none.
[[nodiscard]] Header read_header(Scanner& scanner);

/// Throws UserError unless the header is within the limits, and could fit its file.
/// After this, the counts are safe to allocate for.
void check_header(const Header& header, const Scanner& scanner);

/// What the segments show of the variables' order.
struct VariableUse {
    int expression_end = 0;  ///< One past the last variable that occurs in an expression.
    int gradient_end = 0;    ///< Likewise in a G segment.
    int starts = 0;          ///< The number of starting values.
};

/// Throws UserError unless it is clear which variables are integer.
void check_integers(const Header& header, const VariableUse& use, const Scanner& scanner);

}  // namespace rltasl::nl
