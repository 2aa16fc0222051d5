#pragma once

#include "checker/model.hpp"
#include "checker/shared_list.hpp"

namespace rltasl::check {

/// The values that a variable or a coordinate can take. Its range must not be empty.
struct Domain {
    Domain(Interval values, bool integer, bool ends_only = false);

    Interval range;
    bool is_integer;
    bool is_two_valued;  ///< Only the ends of the range count.
    bool is_unit;        ///< The range is [−1, 1].
};

/// A box and a list of facts. An interval that would be empty is not stored, but makes the case
/// empty. So arithmetic never meets one.
class Case {
  public:
    Case() = default;
    Case(const Model& model, const Monomials& monomials);

    [[nodiscard]] bool is_empty() const { return is_empty_; }
    [[nodiscard]] const SharedList<Domain>& variables() const { return variables_; }
    [[nodiscard]] const SharedList<Fact>& facts() const { return facts_; }
    /// `p` must be collected.
    [[nodiscard]] bool is_whole(const Polynomial& p, const Monomials& monomials) const;

    void make_empty() { is_empty_ = true; }
    void make_integer(int variable);
    int add_variable(const Interval& range, bool is_integer);
    void add_fact(Fact fact, const Monomials& monomials);
    void narrow(int variable, const Interval& interval);

  private:
    SharedList<Domain> variables_;
    SharedList<Fact> facts_;
    bool is_empty_ = false;
};

}  // namespace rltasl::check
