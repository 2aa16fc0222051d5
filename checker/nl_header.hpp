// The ten lines at the top of a .nl file, and which variables they make integer.
#pragma once

#include <span>

#include "checker/nl_scanner.hpp"

namespace rltasl::check {

/// What the segments show of the variables' order.
struct VariableUse {
    long expression_end = 0;  ///< One past the last variable that occurs in an expression.
    long gradient_end = 0;    ///< Likewise in a G segment.
    long starts = 0;          ///< The number of starting values.
};

class NlHeader {
  public:
    explicit NlHeader(NlScanner& in) : in_(in) {
        if (in.at_line_end()) in.end_line();
        const std::string_view first = in.take(in.rest_of_line().size());
        if (!first.starts_with('g') && !first.starts_with('b'))
            unreadable("this is not a .nl file, which starts with g or b");
        has_comment_ = first.find('#') != std::string_view::npos;
        in.end_line();
        const Line sizes = line(3);  // Variables, rows, objectives, two more, logical rows.
        line(2);
        line(2);
        nonlinear_ = line(2);
        const Line features = line(2);  // The third is the byte order.
        integers_ = line(nonlinear_.given == 2 ? 2 : 5);
        const Line terms = line(2);
        line(2);
        const Line kinds = line(5);
        if (sizes[5] > 0) in.refuse_at(sizes.place, "logical constraints are not supported");
        variables = sizes[0];
        rows = sizes[1];
        objectives = sizes[2];
        defined = kinds[0] + kinds[1] + kinds[2] + kinds[3] + kinds[4];
        row_terms = terms[0];
        objective_terms = terms[1];
        const std::size_t declared = variables + rows + objectives + defined;
        if (declared > in.bytes_left()) unreadable("the header declares more than the file holds");
        limit(declared, 20'000'000, "variables, rows and objectives");
        if (first[0] == 'g') return;
        if (features[2] > 2) in.refuse_at(features.place, "the numbers are in no IEEE format");
        in.switch_to_binary(features[2] == (std::endian::native == std::endian::little ? 2 : 1));
    }

    /// The variables come in four groups, and each ends with its integer ones.
    std::vector<bool> integer_variables(const VariableUse& use) const {
        std::vector<bool> is_integer;
        if (std::ranges::count(std::span(integers_).first(5), 0) == 5)
            return std::vector<bool>(variables);
        const auto refuse = [&](const char* cause) { in_.refuse_at(nonlinear_.place, cause); };
        if (nonlinear_.given == 2 && integers_[3] + integers_[4] > 0) {
            refuse(
                "the file has two readings, since ASL ignores nonlinear integers without a "
                "third count here");
        }
        if (may_count_groups_apart(use))
            refuse("which variables are integer has two readings, AMPL's and JuMP's");
        for (const auto& [end, count] : {std::pair{nonlinear_[2], integers_[2]},
                                         {nonlinear_[0], integers_[3]},
                                         {std::max(nonlinear_[0], nonlinear_[1]), integers_[4]},
                                         {variables, integers_[0] + integers_[1]}}) {
            if (end > variables || end - count < std::ssize(is_integer))
                refuse("the header's counts of nonlinear and integer variables disagree");
            is_integer.resize(end - count, false);
            is_integer.resize(end, true);
        }
        return is_integer;
    }

    long variables = 0, rows = 0, objectives = 0, defined = 0, row_terms = 0, objective_terms = 0;

  private:
    struct Line : std::array<long, 6> {
        int given = 0;
        std::size_t place = 0;
    };

    /// Older writers leave out the counts after the required ones.
    Line line(int required) {
        Line counts{{}, 0, in_.place()};
        for (; counts.given < 6 && (counts.given < required || !in_.at_line_end()); ++counts.given)
            counts[counts.given] = in_.index();
        in_.end_line();
        return counts;
    }

    /// AMPL's count for the objectives is where their nonlinear variables end. JuMP's is how many
    /// they are, with those of linear terms, and it puts the smaller group first.
    bool may_count_groups_apart(const VariableUse& use) const {
        const long in_rows = nonlinear_[0];
        const long in_objectives = nonlinear_[1];
        const long end = in_rows + in_objectives - nonlinear_[2];
        if (end <= std::max(in_rows, in_objectives) ||
            end > variables - integers_[0] - integers_[1])
            return false;
        if (in_objectives <= in_rows) return integers_[3] + integers_[4] > 0;
        const bool has_marks_of_jump = !has_comment_ && use.starts == variables &&
                                       objective_terms == in_objectives && use.gradient_end == end;
        return integers_[4] > 0 && (use.expression_end > in_objectives || has_marks_of_jump);
    }

    NlScanner& in_;
    bool has_comment_ = false;
    Line nonlinear_{};  ///< Variables in rows, in objectives, in both.
    Line integers_{};   ///< Binary, other linear, then nonlinear in both, in rows, in objectives.
};

}  // namespace rltasl::check
