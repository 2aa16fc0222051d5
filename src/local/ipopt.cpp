#include <IpIpoptApplication.hpp>
#include <IpTNLP.hpp>
#include <algorithm>
#include <mutex>
#include <utility>

#include "local/local_solvers.hpp"

namespace rltasl {
namespace {

using Ipopt::Index;
using Ipopt::Number;

/// Shows Ipopt the constraints that still have a variable to move.
class LocalProblem final : public Ipopt::TNLP {
  public:
    LocalProblem(Derivatives& derivatives, const Box& box, LocalSolution& solution,
                 const Deadline& deadline)
        : derivatives_(derivatives),
          box_(box),
          solution_(solution),
          deadline_(deadline),
          x_(solution.point) {
        for (int i = 1; i < derivatives.function_count(); ++i) {
            const std::vector<VariableId>& variables = derivatives.variables(i);
            if (std::ranges::all_of(variables, [&](VariableId j) { return box[j].is_point(); })) {
                continue;
            }
            functions_.push_back(i);
            jacobian_size_ += static_cast<Index>(variables.size());
        }
    }

    bool get_nlp_info(Index& n, Index& m, Index& jacobian_size, Index& hessian_size,
                      IndexStyleEnum& style) override {
        n = box_.size();
        m = static_cast<Index>(functions_.size());
        jacobian_size = jacobian_size_;
        hessian_size = static_cast<Index>(derivatives_.pairs().size());
        style = C_STYLE;
        return true;
    }

    bool get_bounds_info(Index /*n*/, Number* lower, Number* upper, Index /*m*/, Number* row_lower,
                         Number* row_upper) override {
        for (const VariableId j : box_.ids()) {
            // An interior method needs room, so a sliver of a range counts as fixed.
            const bool is_sliver = box_[j].width() < 1e-9 * (1 + std::abs(x_[j]));
            lower[index(j)] = is_sliver ? box_[j].centre() : box_[j].lower;
            upper[index(j)] = is_sliver ? box_[j].centre() : box_[j].upper;
        }
        for (const int i : functions_) {
            *row_lower++ = derivatives_.sides(i).lower;
            *row_upper++ = derivatives_.sides(i).upper;
        }
        return true;
    }

    bool get_starting_point(Index /*n*/, bool /*wants_x*/, Number* x, bool /*wants_z*/,
                            Number* /*z_lower*/, Number* /*z_upper*/, Index /*m*/, bool /*wants_y*/,
                            Number* /*y*/) override {
        std::ranges::copy(solution_.point, x);
        return true;
    }

    bool eval_f(Index /*n*/, const Number* x, bool is_new, Number& value) override {
        move_to(x, is_new);
        value = derivatives_.value(0);
        return std::isfinite(value);
    }

    bool eval_grad_f(Index n, const Number* x, bool is_new, Number* gradient) override {
        move_to(x, is_new);
        std::vector<double> partials(derivatives_.variables(0).size());
        derivatives_.gradient(0, partials);
        std::fill_n(gradient, n, 0.0);
        for (std::size_t k = 0; k < partials.size(); ++k) {
            gradient[index(derivatives_.variables(0)[k])] = partials[k];
        }
        return all_finite(gradient, n);
    }

    bool eval_g(Index /*n*/, const Number* x, bool is_new, Index m, Number* values) override {
        move_to(x, is_new);
        for (Index row = 0; row < m; ++row) values[row] = derivatives_.value(functions_[row]);
        return all_finite(values, m);
    }

    bool eval_jac_g(Index /*n*/, const Number* x, bool is_new, Index m, Index size, Index* rows,
                    Index* columns, Number* values) override {
        if (values != nullptr) move_to(x, is_new);
        std::size_t at = 0;
        for (Index row = 0; row < m; ++row) {
            const std::vector<VariableId>& variables = derivatives_.variables(functions_[row]);
            if (values != nullptr) {
                derivatives_.gradient(functions_[row], {values + at, variables.size()});
            }
            for (std::size_t k = 0; values == nullptr && k < variables.size(); ++k) {
                rows[at + k] = row;
                columns[at + k] = index(variables[k]);
            }
            at += variables.size();
        }
        return values == nullptr || all_finite(values, size);
    }

    bool eval_h(Index /*n*/, const Number* x, bool is_new, Number objective_weight, Index m,
                const Number* multipliers, bool /*new_multipliers*/, Index size, Index* rows,
                Index* columns, Number* values) override {
        if (values == nullptr) {
            for (const auto& [row, column] : derivatives_.pairs()) {
                *rows++ = index(row);
                *columns++ = index(column);
            }
            return true;
        }
        move_to(x, is_new);
        std::vector<double> weights(derivatives_.function_count());
        weights[0] = objective_weight;
        for (Index row = 0; row < m; ++row) weights[functions_[row]] = multipliers[row];
        derivatives_.hessian(weights, {values, derivatives_.pairs().size()});
        return all_finite(values, size);
    }

    bool intermediate_callback(Ipopt::AlgorithmMode /*mode*/, Index /*iteration*/,
                               Number /*objective*/, Number /*primal_error*/, Number /*dual_error*/,
                               Number /*barrier*/, Number /*step_norm*/, Number /*regularisation*/,
                               Number /*dual_step*/, Number /*primal_step*/, Index /*trials*/,
                               const Ipopt::IpoptData* /*data*/,
                               Ipopt::IpoptCalculatedQuantities* /*quantities*/) override {
        solution_.work += 700 + 5.0 * (box_.size() + static_cast<double>(functions_.size())) +
                          0.5 * (jacobian_size_ + static_cast<double>(derivatives_.pairs().size()));
        return !deadline_.reached();
    }

    void finalize_solution(Ipopt::SolverReturn /*status*/, Index n, const Number* x,
                           const Number* /*z_lower*/, const Number* /*z_upper*/, Index /*m*/,
                           const Number* /*values*/, const Number* /*multipliers*/,
                           Number /*objective*/, const Ipopt::IpoptData* /*data*/,
                           Ipopt::IpoptCalculatedQuantities* /*quantities*/) override {
        if (x != nullptr) std::copy_n(x, n, solution_.point.begin());
    }

  private:
    static bool all_finite(const Number* values, Index count) {
        return std::all_of(values, values + count,
                           [](double value) { return std::isfinite(value); });
    }

    void move_to(const Number* x, bool is_new) {
        if (!std::exchange(has_point_, true) || is_new) {
            std::copy_n(x, x_.size(), x_.begin());
            derivatives_.move_to(x_);
        }
    }

    Derivatives& derivatives_;
    const Box& box_;
    LocalSolution& solution_;
    Deadline deadline_;
    Point x_;
    bool has_point_ = false;
    std::vector<int> functions_;
    Index jacobian_size_ = 0;
};

}  // namespace

LocalSolution solve_by_ipopt(Derivatives& derivatives, const Box& box, Point start,
                             const Deadline& deadline) {
    static std::mutex mumps_mutex;  // MUMPS, Ipopt's linear solver, has global state.
    const std::scoped_lock lock(mumps_mutex);
    LocalSolution solution{std::move(start), 1000};
    if (deadline.reached()) return solution;

    const Ipopt::SmartPtr<Ipopt::IpoptApplication> ipopt = new Ipopt::IpoptApplication(false);
    const Ipopt::SmartPtr<Ipopt::OptionsList> options = ipopt->Options();
    options->SetStringValue("sb", "yes");
    options->SetIntegerValue("max_iter", 200);
    options->SetIntegerValue("mumps_pivot_order", 0);
    options->SetIntegerValue("mumps_scaling", 0);
    options->SetIntegerValue("mumps_permuting_scaling", 0);
    options->SetNumericValue("tol", 1e-7);
    options->SetNumericValue("constr_viol_tol", 1e-7);
    options->SetNumericValue("acceptable_constr_viol_tol", 1e-7);
    options->SetNumericValue("bound_relax_factor", 1e-10);
    if (ipopt->Initialize("") == Ipopt::Solve_Succeeded) {  // The empty name skips ipopt.opt.
        ipopt->OptimizeTNLP(new LocalProblem(derivatives, box, solution, deadline));
    }
    return solution;
}

}  // namespace rltasl
