#pragma once

#include <vector>

#include "checker/monomials.hpp"
#include "checker/number.hpp"

namespace rltasl::check {

struct Term {
    Monomial monomial;
    Number coefficient;
};

/// It is *collected* if no monomial occurs twice and no coefficient is 0.
using Polynomial = std::vector<Term>;

/// A polynomial that is being added up. It keeps its memory when cleared.
class Sum {
  public:
    struct Holder {
        Monomial monomial;
        int exponent;
    };

    explicit Sum(Monomials& table) : monomials(table) {}

    /// Asking for a new coefficient may move the others.
    Number& operator[](Monomial m) { return coefficients_[m]; }
    [[nodiscard]] const Number& coefficient(Monomial m) const { return coefficients_.get(m); }
    /// The monomials that may have a coefficient other than 0.
    [[nodiscard]] const std::vector<Monomial>& support() const { return coefficients_.touched(); }
    /// Those of them that hold the variable. Only the next call of this, or `clear`, changes it.
    [[nodiscard]] const std::vector<Holder>& holders(int variable);

    void add(const Number& factor, const Polynomial& p);
    void add_product(const Polynomial& p, const Polynomial& q);
    /// Puts c + w·x in the place of x.
    void substitute(int x, const Number& c, const Number& w);
    void clear();
    /// Returns the sum, collected, and clears it.
    [[nodiscard]] Polynomial take();

    // These need a clear sum, and leave one. Their results are collected.
    [[nodiscard]] Polynomial collected(const Polynomial& p);
    [[nodiscard]] Polynomial product(const Polynomial& p, const Polynomial& q);

    Monomials& monomials;

  private:
    void check_size() const;

    ByMonomial<Number> coefficients_;
    std::vector<std::vector<Holder>> holders_;
    std::size_t listed_ = 0;  ///< How much of the support `holders_` covers.
};

}  // namespace rltasl::check
