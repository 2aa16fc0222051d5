#include "context/fingerprint.hpp"

#include <bit>

#include "support/fnv.hpp"

namespace rltasl {
namespace {

/// A hash of the bytes of doubles, lowest first.
class Digest {
  public:
    void add(double number) {
        auto bits = std::bit_cast<std::uint64_t>(number + 0.0);
        for (std::size_t k = 0; k < sizeof bits; ++k, bits >>= 8U) {
            hash_.add(static_cast<unsigned char>(bits));
        }
    }
    void add(VariableId j) { add(index(j)); }
    void add(Interval range) { add(range.lower, range.upper); }
    void add(const Variable& variable) { add(variable.bounds, variable.is_integer ? 1 : 0); }
    void add(const SpecialOrderedSet& set) { add(set.order, set.members); }
    void add(const Relation& relation) { add(relation.members); }
    void add(const Constraint& row) { add(row.body.terms(), row.sides); }
    void add(const Term& term) {
        add(term.coefficient, term.monomial.degree());
        for (const VariableId j : term.monomial) add(j);
    }
    void add(const nl::LinearTerm& term) { add(term.variable, term.coefficient); }
    void add(const nl::Node& node) { add(node.opcode, node.argument, node.number); }
    void add(const nl::Function& function) { add(function.linear, function.postfix); }
    void add(const nl::Row& row) {
        add(row.body, row.sides, row.complements ? index(*row.complements) : -1);
    }

    template <typename Item>
    void add(const std::vector<Item>& items) {
        add(static_cast<double>(items.size()));
        for (const Item& item : items) add(item);
    }

    void add(const auto& first, const auto& second, const auto&... rest) {
        add(first);
        add(second, rest...);
    }

    [[nodiscard]] std::uint64_t value() const { return hash_.value(); }

  private:
    Fnv hash_;
};

}  // namespace

std::uint64_t fingerprint_of(const nl::Problem& problem, const nl::Objective& objective) {
    Digest digest;
    digest.add(problem.variables.items(), problem.defined, problem.rows, problem.ordered_sets,
               objective.body, objective.sense == Sense::kMinimise ? 0 : 1);
    return digest.value();
}

std::uint64_t form_of(const Presolved& presolved) {
    const Model& model = presolved.model;
    Digest digest;
    digest.add(model.variables.items(), model.objective.terms(), model.constraints, model.relations,
               presolved.postsolve.kept().items(), presolved.postsolve.offsets().items());
    return digest.value();
}

}  // namespace rltasl
