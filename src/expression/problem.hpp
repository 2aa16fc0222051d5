#pragma once

#include <optional>
#include <string>
#include <vector>

#include "expression/operators.hpp"
#include "model/model.hpp"

namespace rltasl::nl {

struct Node {
    int opcode = kNumber;
    int argument = 0;  ///< A variable's index, or an operator's number of operands.
    double number = 0;
};

struct LinearTerm {
    int variable = 0;
    double coefficient = 0;
};

/// The sum of a linear part and an expression. Indices past the variables mean defined variables.
struct Function {
    std::vector<LinearTerm> linear{};
    std::vector<Node> postfix{};  ///< Each operator follows its operands, so no reader recurses.
    bool is_kept = false;  ///< Of a defined variable: that translation must not multiply it out.
};

struct Row {
    Function body{};
    Interval sides{};
    std::optional<VariableId> complements{};  ///< If set, its bounds take the place of `sides`.
    std::string name{};
};

struct Objective {
    Function body{};
    Sense sense = Sense::kMinimise;
    std::string name{};
};

/// A model as its .nl file states it, before any expansion.
struct Problem {
    IndexedVector<VariableId, Variable> variables;
    std::vector<Function> defined;
    std::vector<int> definition_order;  ///< Of `defined`, such that each uses only earlier ones.
    std::vector<Row> rows;
    std::vector<Objective> objectives;
    std::vector<SpecialOrderedSet> ordered_sets;
    std::vector<std::string> warnings;
};

}  // namespace rltasl::nl
