#pragma once

#include <span>
#include <string>

#include "model/relation.hpp"
#include "proof/combination.hpp"

namespace rltasl {

/// The proof's numbers for the solver's variables.
struct Numbering {
    /// Two variables that only the proof has: z, and the objective counted in its steps.
    static constexpr VariableId kObjective{-1};
    static constexpr VariableId kSteps{-2};

    std::int64_t objective = 0;  ///< Variables that the solver has added come after it.
    std::int64_t steps = 0;
    IndexedVector<VariableId, VariableId> kept{};  ///< By presolve. Empty until that has ended.

    [[nodiscard]] std::int64_t operator()(VariableId j) const {
        if (index(j) < 0) return j == kObjective ? objective : steps;
        const int before_presolve = index(kept.empty() ? j : kept[j]);
        return before_presolve + (before_presolve < objective ? 0 : 1);
    }
};

/// Appends the items of a certificate to a string.
class Encoder {
  public:
    /// Both must outlive this.
    Encoder(std::string& bytes, const Numbering& numbering)
        : bytes_(bytes), numbering_(numbering) {}

    Encoder& raw(std::string_view bytes);
    Encoder& word(std::uint64_t value);
    Encoder& nat(std::uint64_t value) {
        constexpr unsigned kGoesOn = 0x80;
        for (; value >= kGoesOn; value >>= 7U) bytes_.push_back(static_cast<char>(value | kGoesOn));
        bytes_.push_back(static_cast<char>(value));
        return *this;
    }
    Encoder& integer(std::int64_t value) { return nat(folded(value)); }
    Encoder& number(const Number& value);
    Encoder& range(const ExactRange& value) { return number(value.lower).number(value.upper); }
    Encoder& variable(VariableId j) { return nat(numbering_(j)); }
    Encoder& polynomial(const ExactPolynomial& value);
    Encoder& conclusions(std::span<const Deduction> list);

    template <typename Variables>
    Encoder& variables(const Variables& list) {
        nat(list.end() - list.begin());
        for (const VariableId j : list) variable(j);
        return *this;
    }

    /// Its frame, rows and products. The blocks and the squares must follow.
    Encoder& start_of(const Combination& value);

    /// One without blocks or squares.
    Encoder& combination(const Combination& value) { return start_of(value).nat(0).nat(0); }

  private:
    [[nodiscard]] static std::uint64_t folded(std::int64_t value) {
        return value >= 0 ? 2 * value : -2 * value - 1;
    }
    void factor(const Factor& value);

    std::string& bytes_;
    const Numbering& numbering_;
};

}  // namespace rltasl
