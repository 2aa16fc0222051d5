#pragma once

#include <cstdint>
#include <span>
#include <unordered_map>
#include <vector>

namespace rltasl::check {

/// Equal monomials have equal numbers, so the coefficients of a polynomial can sit in an array.
enum Monomial : std::uint32_t { kOne = 0 };

struct Power {
    int variable;
    int exponent;
    Monomial divided;  ///< For Monomials alone: the monomial over this variable, once known.
};

/// Numbers the monomials as they turn up.
class Monomials {
  public:
    /// By ascending variable. The span stays valid.
    [[nodiscard]] std::span<const Power> powers(Monomial m) const { return powers_[m]; }
    [[nodiscard]] Monomial times(Monomial m, int variable);
    [[nodiscard]] Monomial product(Monomial a, Monomial b);
    /// `m` must hold the variable.
    [[nodiscard]] Monomial divided(Monomial m, int variable);

  private:
    Monomial create(Monomial m, int variable);

    std::vector<std::vector<Power>> powers_{1};
    std::size_t stored_powers_ = 0;
    std::unordered_map<std::uint64_t, Monomial> products_;  ///< By monomial and variable.
};

/// A value for each monomial, and a list of those that were touched.
template <typename Value>
class ByMonomial {
  public:
    /// A new entry is 0. Making it may move the others.
    Value& operator[](Monomial m) {
        if (m >= values_.size()) {
            values_.resize(m + 1);
            is_touched_.resize(m + 1);
        }
        if (is_touched_[m] == 0) touched_.push_back(m);
        is_touched_[m] = 1;
        return values_[m];
    }
    [[nodiscard]] const Value& get(Monomial m) const {
        static const Value kZero{};
        return m < values_.size() ? values_[m] : kZero;
    }
    [[nodiscard]] const std::vector<Monomial>& touched() const { return touched_; }
    void clear() {
        for (const Monomial m : touched_) {
            values_[m] = 0;
            is_touched_[m] = 0;
        }
        touched_.clear();
    }

  private:
    std::vector<Value> values_;
    std::vector<char> is_touched_;
    std::vector<Monomial> touched_;
};

}  // namespace rltasl::check
