#include "structure/model_graph.hpp"

#include <boost/pending/disjoint_sets.hpp>
#include <map>
#include <tuple>

namespace rltasl {
namespace {

class GraphBuilder {
  public:
    explicit GraphBuilder(const ExactModel& model) {
        const std::vector<int> parts = parts_of(model);
        for (const VariableId j : model.variables.ids()) {
            const Variable& x = model.variables[j];
            add_vertex({x.is_integer ? kInteger : kContinuous, x.bounds.lower, x.bounds.upper,
                        parts[index(j)], 0});
        }
        add_row(model.objective, kObjective, 1);
        for (const ExactRow& row : model.constraints) {
            // An equation may be written either way round, as may a row with one side.
            if (row.sides.upper < kInfinity) add_row(row, kSide, 1);
            if (row.sides.lower > -kInfinity) add_row(row, kSide, -1);
        }
    }

    [[nodiscard]] ColouredGraph graph() && { return std::move(graph_); }

  private:
    enum Kind { kContinuous, kInteger, kObjective, kSide, kTerm, kPower };
    using Colour = std::tuple<Kind, double, double, int, Number>;

    /// A member of a relation is a part of its own.
    static std::vector<int> parts_of(const ExactModel& model) {
        const int count = model.variables.size();
        boost::disjoint_sets_with_storage<> sets(count);
        const auto join = [&](const auto& variables) {
            for (const VariableId j : variables)
                sets.union_set(index(*variables.begin()), index(j));
        };
        for (const ExactTerm& term : model.objective.body.terms()) join(term.monomial);
        for (const ExactRow& row : model.constraints) join(row.body.variables());
        for (const Relation& relation : model.relations) join(relation.members);
        std::vector<int> parts(count);
        for (int j = 0; j < count; ++j) parts[j] = static_cast<int>(sets.find_set(j));
        for (const Relation& relation : model.relations) {
            for (const VariableId j : relation.members) parts[index(j)] = count + index(j);
        }
        return parts;
    }

    int add_vertex(const Colour& colour) {
        graph_.colours.push_back(colours_.try_emplace(colour, colours_.size()).first->second);
        return static_cast<int>(graph_.colours.size()) - 1;
    }

    /// Linear terms with one coefficient share a vertex.
    void add_row(const ExactRow& row, Kind kind, double sign) {
        const double side = kind == kObjective ? 0 : sign > 0 ? row.sides.upper : -row.sides.lower;
        const int own = add_vertex({kind, side, row.error, 0, sign * row.body.constant()});
        std::map<Number, int> linear;
        for (const auto& [coefficient, monomial] : row.body.variable_terms()) {
            const auto add_term = [&, degree = monomial.degree(), c = sign * coefficient] {
                const int term = add_vertex({kTerm, 0, 0, degree, c});
                graph_.edges.emplace_back(own, term);
                return term;
            };
            if (monomial.degree() == 1 && !linear.contains(coefficient))
                linear[coefficient] = add_term();
            const int term = monomial.degree() == 1 ? linear[coefficient] : add_term();
            monomial.for_each_power([&](VariableId j, int exponent) {
                graph_.edges.emplace_back(term, vertex_of(j, exponent));
            });
        }
    }

    int vertex_of(VariableId j, int exponent) {
        if (exponent == 1) return index(j);
        const auto [entry, is_new] = powers_.try_emplace({j, exponent});
        if (is_new) {
            entry->second = add_vertex({kPower, 0, 0, exponent, 0});
            graph_.edges.emplace_back(entry->second, index(j));
        }
        return entry->second;
    }

    ColouredGraph graph_;
    std::map<Colour, int> colours_;
    std::map<std::pair<VariableId, int>, int> powers_;
};

}  // namespace

ColouredGraph graph_of(const ExactModel& model) { return GraphBuilder(model).graph(); }

}  // namespace rltasl
