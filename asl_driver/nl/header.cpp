#include "asl_driver/nl/header.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <numeric>

#include "expression/limits.hpp"
#include "support/user_error.hpp"

namespace rltasl::nl {
namespace {

struct Counts : std::array<int, 6> {
    int given = 0;
    std::size_t place = 0;
};

/// A line of at least `required` counts. Older writers leave out the rest, which are then 0.
Counts read_counts(Scanner& scanner, int required) {
    Counts counts{};
    counts.place = scanner.place();
    for (int i = 0; i < std::ssize(counts) && (i < required || !scanner.at_line_end()); ++i) {
        counts[i] = scanner.integer();
        ++counts.given;
        if (counts[i] < 0) scanner.fail("a count in the header is negative");
    }
    scanner.end_line();
    return counts;
}

std::string read_caller_options(Scanner& scanner) {
    constexpr int kMostOptions = 9;
    const int count = scanner.at_line_end() ? 0 : scanner.index(kMostOptions + 1, "a count");
    std::string text = std::to_string(count);
    bool has_tolerance = false;
    for (int i = 1; i <= count; ++i) {
        const int option = scanner.at_line_end() ? 0 : scanner.integer();
        has_tolerance = has_tolerance || (i == 2 && option == 3);
        text += fmt::format(" {}", option);
    }
    if (has_tolerance && !scanner.at_line_end())
        text += fmt::format(" {:g}", scanner.finite_real());
    while (!scanner.at_line_end()) scanner.word();
    scanner.end_line();
    return count == 0 ? "3 1 1 0" : text;  // Callers find the values in a .sol by its options.
}

/// AMPL's count for the objectives is where their nonlinear variables end. JuMP's is how many they
/// are, and it puts the smaller group first. Where both the rows and the objective have such
/// variables of their own, ASL then takes the wrong ones for integers.
bool may_count_groups_apart(const Header& header, const VariableUse& use) {
    const auto& [in_both, in_rows, in_objectives, linear] = header.integer_blocks;
    const Header::Nonlinear& counts = header.nonlinear;
    const std::int64_t end = std::int64_t{counts.in_rows} + counts.in_objectives - counts.in_both;
    if (counts.in_both >= std::min(counts.in_rows, counts.in_objectives) ||
        end > linear.end - linear.count) {
        return false;
    }
    if (counts.in_objectives <= counts.in_rows)  // AMPL never writes this.
        return in_rows.count > 0 || in_objectives.count > 0;
    // JuMP counts even the linear terms of a nonlinear objective, so expressions need not show it.
    const bool has_marks_of_jump = !header.has_comment && use.starts == header.variables &&
                                   header.objective_nonzeros == counts.in_objectives &&
                                   use.gradient_end == end;
    return in_objectives.count > 0 &&
           (use.expression_end > counts.in_objectives || has_marks_of_jump);
}

}  // namespace

Header read_header(Scanner& scanner) {
    if (scanner.at_end()) scanner.fail("the file is empty");
    const char format = scanner.letter();
    if ((format != 'g' && format != 'b') || scanner.at_end()) {
        scanner.fail("this is not a .nl file, which starts with g or b");
    }
    Header header;
    header.is_binary = format == 'b';
    header.has_comment = scanner.rest_of_line().find('#') != std::string_view::npos;
    header.caller_options = read_caller_options(scanner);
    const Counts sizes = read_counts(scanner, 3);
    read_counts(scanner, 2);  // Nonlinear and complementarity rows, which the segments show.
    read_counts(scanner, 2);  // Network rows.
    const Counts nonlinear = read_counts(scanner, 2);
    const Counts features = read_counts(scanner, 2);
    // The oldest writers count neither those in both, nor nonlinear integers.
    const Counts integers = read_counts(scanner, nonlinear.given == 2 ? 2 : 5);
    const Counts nonzeros = read_counts(scanner, 2);
    read_counts(scanner, 2);  // The lengths of names.
    const Counts defined = read_counts(scanner, 5);

    header.variables = sizes[0];
    header.rows = sizes[1];
    header.objectives = sizes[2];
    header.logical_rows = sizes[5];
    header.imported_functions = features[1];
    header.asks_for_code = features[3] % 2 == 1;
    header.row_nonzeros = nonzeros[0];
    header.objective_nonzeros = nonzeros[1];
    const auto total = [](auto first, auto last) {
        return static_cast<int>(std::min<std::int64_t>(
            std::accumulate(first, last, std::int64_t{0}), std::numeric_limits<int>::max()));
    };
    header.defined_variables = total(defined.begin(), defined.begin() + 5);
    header.nonlinear = {nonlinear[0], nonlinear[1], nonlinear[2], nonlinear.place,
                        nonlinear.given == 2};
    header.integer_blocks = {{{nonlinear[2], integers[2]},
                              {nonlinear[0], integers[3]},
                              {std::max(nonlinear[0], nonlinear[1]), integers[4]},
                              {header.variables, total(integers.begin(), integers.begin() + 2)}}};
    if (header.is_binary) {
        if (features[2] > 2) scanner.fail_at(features.place, "the numbers are in no IEEE format");
        constexpr int kOtherByteOrder = std::endian::native == std::endian::little ? 2 : 1;
        scanner.switch_to_binary(features[2] == kOtherByteOrder);
    }
    return header;
}

void check_header(const Header& header, const Scanner& scanner) {
    const auto unsupported = [](const std::string& message) {
        throw UserError(UserError::Kind::kUnsupportedModel, message);
    };
    const int largest = std::max({header.variables, header.rows, header.logical_rows,
                                  header.objectives, header.defined_variables});
    if (largest > limits::kDeclaredSize) {
        unsupported(
            fmt::format("the header declares {} variables, constraints or objectives, "
                        "and the limit is {}",
                        largest, limits::kDeclaredSize));
    }
    if (static_cast<std::size_t>(largest) > scanner.bytes_left()) {
        scanner.fail("the header declares more than the file holds; it may have been cut short");
    }
}

void check_integers(const Header& header, const VariableUse& use, const Scanner& scanner) {
    // The counts of nonlinear variables serve only to find the integers, and some writers get them
    // wrong.
    if (std::ranges::all_of(header.integer_blocks, [](auto block) { return block.count == 0; }))
        return;
    const auto fail = [&](std::string_view cause) {
        scanner.fail_at(header.nonlinear.place, cause);
    };
    const auto& [in_both, in_rows, in_objectives, linear] = header.integer_blocks;
    if (header.nonlinear.is_old && (in_rows.count > 0 || in_objectives.count > 0)) {
        fail(
            "the file has two readings, since ASL ignores nonlinear integers without a third "
            "count here");
    }
    if (may_count_groups_apart(header, use)) {
        fail(
            "which variables are integer has two readings, AMPL's and JuMP's; make the objective "
            "linear, with a variable and a constraint for its nonlinear part");
    }
    int start = 0;
    for (const Header::IntegerBlock& block : header.integer_blocks) {
        if (block.end - block.count < start)
            fail("the header's counts of nonlinear and integer variables disagree");
        start = block.end;
    }
}

}  // namespace rltasl::nl
