#include "asl_driver/nl/asl_reader.hpp"

#include <pthread.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <new>
#include <stdexcept>

#include "asl_driver/nl/asl_handle.hpp"
#include "expression/logical_row.hpp"

// ASL comes last, since its macros have everyday names.
#include <nlp.h>

namespace rltasl::nl {
namespace {

/// ASL turns powers into these as it reads.
enum PowerOpcode : int { kConstantExponent = 76, kSquare = 77, kConstantBase = 78 };

/// Calls `task`, which must not throw, with room on the stack for ASL's recursion.
void run_with_stack_for(int nesting, std::function<void()> task) {
    constexpr int kShallow = 1000;
    constexpr std::size_t kBytesPerLevel = 512;  // Debian's build takes about 180.
    if (nesting <= kShallow) return task();
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, kBytesPerLevel * (nesting + kShallow));
    const auto call = [](void* function) -> void* {
        (*static_cast<std::function<void()>*>(function))();
        return nullptr;
    };
    pthread_t thread{};
    const int error = pthread_create(&thread, &attributes, call, &task);
    pthread_attr_destroy(&attributes);
    if (error != 0) throw std::bad_alloc();
    pthread_join(thread, nullptr);
}

void read_segments(ASL* asl, ScreenedFile& file) {
    want_xpi0 = 1 + 4;  // The starting point, and which variables have one.
    want_derivs = 0;

    FILE* const stream = fmemopen(file.segments.data(), file.segments.size(), "rb");
    if (stream == nullptr) throw std::bad_alloc();
    int error = 0;
    run_with_stack_for(file.nesting, [&] {
        error = qp_read(stream, ASL_return_read_err | ASL_no_linear_cc_rhs_adjust);
    });
    if (error != 0) throw std::logic_error("ASL rejects a file that passed the screen");
    std::string().swap(file.segments);
}

/// Pushes the operands of `e`, and returns its node.
Node visit(const ASL_fg* asl, const expr* e, std::vector<const expr*>& pending) {
    static const expr_n kTwo{reinterpret_cast<efunc_n*>(kNumber), 2};  // NOLINT(*-int-to-ptr)
    // After qp_read, the pointer to a node's function holds its opcode.
    int opcode = static_cast<int>(reinterpret_cast<std::intptr_t>(e->op));
    if (opcode == kNumber) return {kNumber, 0, reinterpret_cast<const expr_n*>(e)->v};
    if (opcode == kVariable) {
        return {kVariable, static_cast<int>(reinterpret_cast<const expr_v*>(e) - var_e)};
    }
    const std::size_t before = pending.size();
    if (opcode == kSum) {
        pending.insert(pending.end(), e->L.ep, e->R.ep);
    } else if (opcode == kMinimum || opcode == kMaximum) {
        const de* operand = reinterpret_cast<const expr_va*>(e)->L.d;
        for (; operand->e != nullptr; ++operand) pending.push_back(operand->e);
    } else if (opcode == kIf) {
        const auto* const choice = reinterpret_cast<const expr_if*>(e);
        pending.insert(pending.end(), {choice->e, choice->T, choice->F});
    } else if (opcode >= kConstantExponent && opcode <= kConstantBase) {
        pending.push_back(e->L.e);
        pending.push_back(opcode == kSquare ? reinterpret_cast<const expr*>(&kTwo) : e->R.e);
        opcode = kPower;
    } else {
        pending.push_back(e->L.e);
        if (find_operator(opcode)->arity == 2) pending.push_back(e->R.e);
    }
    return {opcode, static_cast<int>(pending.size() - before)};
}

std::vector<Node> postfix(const ASL_fg* asl, const expr* root) {
    std::vector<Node> nodes;
    for (std::vector<const expr*> pending{root}; !pending.empty();) {
        const expr* const next = pending.back();
        pending.pop_back();
        nodes.push_back(visit(asl, next, pending));
    }
    std::reverse(nodes.begin(), nodes.end());
    return nodes;
}

template <typename Gradient>
Function function(const ASL_fg* asl, const Gradient* entry, const expr* root) {
    Function result{.postfix = postfix(asl, root)};
    for (; entry != nullptr; entry = entry->next) {
        if (entry->coef != 0)
            result.linear.push_back({static_cast<int>(entry->varno), entry->coef});
    }
    return result;
}

Function defined_function(const ASL_fg* asl, const cexp1& defined) {
    Function result{.postfix = postfix(asl, defined.e)};
    for (const linpart& term : std::span(defined.L, defined.nlin)) {
        // The term points at the value inside an element of var_e.
        const auto offset =
            reinterpret_cast<const char*>(term.v.rp) - reinterpret_cast<const char*>(var_e);
        result.linear.push_back({static_cast<int>(offset / sizeof(expr_v)), term.fac});
    }
    return result;
}

Interval pair_at(const real* pairs, std::size_t i) { return {pairs[2 * i], pairs[2 * i + 1]}; }

IndexedVector<VariableId, Variable> variables(const ASL* asl, const Header& header, Names& names) {
    std::vector<Variable> result(header.variables);
    for (int j = 0; j < header.variables; ++j) {
        result[j].bounds = pair_at(LUv, j);
        result[j].name = std::move(names.variables[j]);
        if (X0 != nullptr && havex0[j] != 0 && std::isfinite(X0[j])) result[j].start = X0[j];
    }
    for (const Header::IntegerBlock& block : header.integer_blocks) {
        for (int j = block.end - block.count; j < block.end; ++j) result[j].is_integer = true;
    }
    return IndexedVector<VariableId, Variable>(std::move(result));
}

void add_priorities(std::span<const double> priorities, std::vector<Variable>& variables) {
    constexpr double kHighest = std::numeric_limits<int>::max();
    for (std::size_t j = 0; j < priorities.size(); ++j) {
        variables[j].priority =
            static_cast<int>(std::round(std::clamp(priorities[j], -kHighest, kHighest)));
    }
}

}  // namespace

Problem read_with_asl(const Header& header, ScreenedFile file, Names names) {
    Header screened = header;
    screened.objectives += header.logical_rows;
    const AslHandle handle = open_asl(screened);
    read_segments(handle.get(), file);
    const auto* const asl = reinterpret_cast<const ASL_fg*>(handle.get());

    Problem problem;
    problem.variables = variables(handle.get(), header, names);
    add_priorities(file.priorities, problem.variables.items());
    problem.definition_order = std::move(file.definition_order);
    for (int k = 0; k < header.defined_variables; ++k) {
        problem.defined.push_back(defined_function(asl, cexps1[k]));
    }
    for (int i = 0; i < header.rows; ++i) {
        problem.rows.push_back({.body = function(asl, Cgrad[i], con_de[i].e),
                                .sides = pair_at(LUrhs, i),
                                .name = std::move(names.rows[i])});
        if (cvar[i] > 0) problem.rows.back().complements = VariableId{cvar[i] - 1};
    }
    for (int i = 0; i < header.logical_rows; ++i) {
        problem.rows.push_back(logical_row(postfix(asl, obj_de[header.objectives + i].e),
                                           std::move(names.logical_rows[i])));
    }
    for (int i = 0; i < header.objectives; ++i) {
        problem.objectives.push_back({function(asl, Ograd[i], obj_de[i].e),
                                      objtype[i] == 0 ? Sense::kMinimise : Sense::kMaximise,
                                      std::move(names.objectives[i])});
    }
    problem.ordered_sets = std::move(file.ordered_sets);
    problem.warnings = std::move(file.warnings);
    return problem;
}

}  // namespace rltasl::nl
