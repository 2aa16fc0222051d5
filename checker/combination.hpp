#pragma once

#include <map>
#include <vector>

#include "checker/case.hpp"
#include "checker/proof_reader.hpp"

namespace rltasl::check {

/// A polynomial r in the coordinates of a frame, and an interval I that holds its value at every
/// point of the case. See "Combinations" in docs/certificate-format.md.
class Combination {
  public:
    /// Both must outlive this. It follows `current` as that changes.
    Combination(ProofReader& in, const Case& current, Monomials& monomials)
        : r(monomials), in_(in), case_(current), monomials_(monomials), scratch_(monomials) {}

    void read();
    /// Reads a fact's number, and becomes that fact.
    void read_fact();

    [[nodiscard]] bool has_frame() const { return !frame_.empty(); }
    [[nodiscard]] const Domain& domain(int coordinate) const;
    /// The values of the variable when its coordinate is in `part`, which must not be empty.
    [[nodiscard]] Interval values(int coordinate, const Interval& part) const;
    [[nodiscard]] Polynomial in_coordinates(const Polynomial& p);

    Sum r;
    Interval interval;

  private:
    /// The variable is c + w·s, with s in the domain.
    struct Axis {
        int variable;
        Number c;
        Number w;
        Domain domain;
    };

    [[nodiscard]] const Axis* axis(std::size_t variable) const;
    int coordinate() { return in_.index(case_.variables().size(), "variable"); }
    int fact() { return in_.index(case_.facts().size(), "fact"); }
    void clear();
    void read_axis();
    void rewrite(Sum& sum) const;
    void read_product();
    Fact read_factor();
    void read_block();
    void read_squares(int count);
    void add_whole_sum(long exponent);

    ProofReader& in_;
    const Case& case_;
    Monomials& monomials_;
    std::vector<Axis> frame_;
    std::vector<int> place_in_frame_;            ///< By variable, or −1.
    std::map<int, Polynomial> rewritten_facts_;  ///< Products use the same ones again and again.
    Sum scratch_;
    ByMonomial<__int128> whole_sum_;  ///< Of the blocks, or of the squares, without their 2ᵉ.
};

}  // namespace rltasl::check
