#pragma once

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "exact/exact_range.hpp"

// The solver's side of docs/certificate-format.md, whose words these files use.

namespace rltasl {

/// What a proof knows of a polynomial, in some case and all that are split from it.
struct Fact {
    std::int64_t number = 0;
    ExactPolynomial body{};
    ExactRange sides{};
};

using FactRef = std::shared_ptr<const Fact>;

/// variable = offset + scale·s, with s in `range`.
struct Coordinate {
    VariableId variable{};
    double offset = 0;
    double scale = 1;
    Interval range{};
};

struct Factor {
    enum class Kind : char {
        kFact = 'f',
        kCoordinate = 'b',
        kSquare = 'q',
        kWholeStep = 'w',
        kAny = 'p',
    };

    Kind kind{};
    FactRef fact{};
    VariableId variable{};
    Number subtrahend{};
    ExactPolynomial polynomial{};

    [[nodiscard]] static Factor less(FactRef fact, Number subtrahend) {
        return {.kind = Kind::kFact, .fact = std::move(fact), .subtrahend = std::move(subtrahend)};
    }
    [[nodiscard]] static Factor less(VariableId j, Number subtrahend) {
        return {.kind = Kind::kCoordinate, .variable = j, .subtrahend = std::move(subtrahend)};
    }
    [[nodiscard]] static Factor square(ExactPolynomial base) {
        return {.kind = Kind::kSquare, .polynomial = std::move(base)};
    }

    /// p·(p − 1), which is never negative since p takes only whole values.
    [[nodiscard]] static Factor whole_step(ExactPolynomial p) {
        return {.kind = Kind::kWholeStep, .polynomial = std::move(p)};
    }
};

struct Product {
    Number weight;
    std::vector<Factor> factors;
};

/// A sum of multiples of facts, and of products whose factors have known ranges.
struct Combination {
    std::vector<Coordinate> frame{};
    std::vector<std::pair<FactRef, Number>> rows{};
    std::vector<Product> products{};

    /// Adds (fact − side)·multiplier, which is zero or nearly so if the fact is an equation.
    void add_multiple(const FactRef& fact, const Number& side, ExactPolynomial multiplier);
};

/// A polynomial, and a range that holds its values.
struct Enclosed {
    ExactPolynomial polynomial;
    ExactRange range;
};

/// Works out a combination exactly, as the checker will. Its polynomials are in the coordinates.
class Evaluation {
  public:
    /// The combination must outlive this.
    Evaluation(const Combination& combination, Box box);

    /// The rows and then the products, each with the weight 1.
    [[nodiscard]] const std::vector<Enclosed>& parts() const { return parts_; }

    /// With the weights that the combination has now.
    [[nodiscard]] Enclosed sum() const;

    /// `q` less the sum, with the sum's range. So q lies in that range plus the polynomial's.
    [[nodiscard]] Enclosed remainder_of(const ExactPolynomial& q) const;

    /// What the combination proves of `q`.
    [[nodiscard]] ExactRange range_of(const ExactPolynomial& q) const;

    /// Of the coordinates.
    [[nodiscard]] const Box& box() const { return box_; }

  private:
    [[nodiscard]] ExactPolynomial rewritten(const ExactPolynomial& polynomial) const;
    [[nodiscard]] Enclosed value_of(const Factor& factor) const;

    const Combination& combination_;
    Box box_;
    std::vector<ExactPolynomial> lines_;  ///< For each coordinate of the frame, its variable.
    Substitution substitution_;
    std::vector<Enclosed> parts_;
};

}  // namespace rltasl
