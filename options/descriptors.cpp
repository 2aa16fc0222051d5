#include "options/descriptors.hpp"

#include "options/fields.hpp"
#include "options/text.hpp"
#include "support/user_error.hpp"

namespace rltasl {
namespace {

constexpr std::int64_t kLargestInteger = 2'147'483'647;

std::vector<OptionDescriptor> options_of_the_solve() {
    return {
        {.name = "preset",
         .field = field::choice(&Options::preset, {"default", "textbook"}),
         .help = "A set of options to start from. textbook is the plain RLT algorithm."},
        {.name = "relgap",
         .alias = "mipgap",
         .field = field::real(&Options::relative_gap, 0, 1),
         .help = "Stop when the bound is within this fraction of the best objective."},
        {.name = "absgap",
         .alias = "mipgapabs",
         .field = field::real(&Options::absolute_gap, 0, 1e20),
         .help = "Stop when the bound is within this distance of the best objective. Unless "
                 "it is given, it shrinks with an objective that is small."},
        {.name = "feastol",
         .field = field::real(&Options::feasibility_tolerance, 1e-12, 0.1),
         .help = "The violation that a feasible point may have, relative to sides larger than 1."},
        {.name = "timelim",
         .alias = "lim:time",
         .field = field::limit(&Options::time_limit),
         .help = "Stop after this many seconds on the clock."},
        {.name = "nodelim",
         .field = field::limit(&Options::node_limit),
         .help = "Stop after this many nodes."},
        {.name = "memlim",
         .field = field::integer(&Options::memory_limit, 0, kLargestInteger),
         .help = "Stop at this many MiB of memory. 0 takes most of what the machine has."},
        {.name = "bounder",
         .field = field::choice(&Options::bounder, {"auto", "simplex", "firstorder"}),
         .help = "The method that bounds a node. With auto, naming auxbounds or lpsolver selects "
                 "simplex."},
        {.name = "auxbounds",
         .field = field::choice(&Options::auxiliary_bounds, {"auto", "loose", "tight"}),
         .help = "Whether the LP engine gets the bounds of the lifted variables (tight), or only "
                 "those that the bound factors do not imply (loose)."},
        {.name = "boundfactors",
         .field = field::choice(&Options::bound_factors, {"jsets", "full"}),
         .help = "Bound factors for the model's maximal monomials, or for all of its degree."},
        {.name = "coordinates",
         .field = field::choice(&Options::coordinates, {"centred", "original"}),
         .help =
             "centred maps the variables of products of three or more to [-1, 1] at each node, and "
             "shifts the other nonlinear ones to the point of their range nearest 0. original only "
             "moves negative lower bounds to 0. It concerns the simplex bounder."},
        {.name = "lazyfactors",
         .field = field::on_off(&Options::lazy_bound_factors),
         .help = "Add a bound factor to the LP only once it is violated."},
        {.name = "warmstart",
         .field = field::on_off(&Options::warm_start),
         .help = "Start each relaxation from its parent's solution."},
        {.name = "cuts",
         .field = field::on_off(&Options::cuts),
         .help = "Strengthen the LP with rows beyond the bound factors. It also allows sums of "
                 "squares for convex forms, tightening by reduced costs, OBBT below the root, "
                 "searches of neighbourhoods, and MILPs that stop early."},
        {.name = "fixedtree",
         .field = field::on_off(&Options::fixed_tree),
         .help = "Solve each node with loose and with tight bounds, follow the loose tree, and "
                 "report both times."},
        {.name = "lpsolver",
         .field = field::choice(&Options::lp_solver,
                                {"clp", "highs", "gurobi", "cplex", "xpress", "glop"}),
         .help = "The LP and MILP engine. clp brings Cbc. rltasl --engines lists those installed."},
        {.name = "lplibrary",
         .field = field::path(&Options::lp_library),
         .help = "The engine's shared library (for gurobi and glop, their Python), if it is not "
                 "found by itself."},
        {.name = "presolve",
         .field = field::on_off(&Options::presolve),
         .help = "Simplify the model before the search."},
        {.name = "symmetry",
         .field = field::on_off(&Options::symmetry),
         .help = "Let presolve order variables that a symmetry of the model exchanges."},
        {.name = "obbt",
         .field = field::on_off(&Options::obbt),
         .help = "Tighten bounds by optimising over the relaxation."},
        {.name = "fbbt",
         .field = field::on_off(&Options::fbbt),
         .help = "Tighten bounds by propagating them through the constraints."},
        {.name = "integers",
         .field = field::choice(&Options::integers, {"auto", "milp", "tree"}),
         .help = "Solve a MILP at each node, or branch on integers in the one tree."},
        {.name = "nodeselect",
         .field = field::choice(&Options::node_selection, {"plunge", "bestbound"}),
         .help = "Follow a child while it is promising, or always take the weakest bound."},
        {.name = "branching",
         .field = field::choice(&Options::branching, {"auto", "violation"}),
         .help = "violation branches on the variable whose RLT identities are violated most."},
        {.name = "threads",
         .field = field::integer(&Options::threads, 0, 1024),
         .help = "The number of threads. 0 takes all that are available."},
        {.name = "seed",
         .field = field::integer(&Options::seed, 0, kLargestInteger),
         .help = "The seed of the random numbers."},
    };
}

std::vector<OptionDescriptor> options_of_input_and_output() {
    return {
        {.name = "outlev",
         .field = field::integer(&Options::output_level, 0, 9),
         .help = "0 prints the outcome alone; anything more prints the log too."},
        {.name = "stats",
         .field = field::on_off(&Options::statistics),
         .help = "After the outcome, print the calls, successes and seconds of each part of the "
                 "solver."},
        {.name = "objno",
         .field = field::integer(&Options::objective_number, 0, kLargestInteger),
         .help = "The objective to optimise, counted from 1. 0 looks for any feasible point."},
        {.name = "wantsol",
         .field = field::integer(&Options::want_solution, 0, 15),
         .help = "Without -AMPL, a sum of 1 (write the .sol file), 2 (print the whole point) and 8 "
                 "(do not print the outcome)."},
        {.name = "duals",
         .field = field::on_off(&Options::duals),
         .help = "Write the constraints' multipliers at the best point to the .sol file."},
        {.name = "optionfile",
         .field = field::path(&Options::option_file),
         .help = "A file of options. Without it, rltasl.opt is read if it exists."},
        {.name = "report",
         .field = field::path(&Options::report),
         .help = "Where to write a JSON report of the run."},
        {.name = "certificate",
         .field = field::path(&Options::certificate),
         .help = "Where to write a proof of the bound, or of infeasibility, for rltasl-check."},
        {.name = "checkpoint",
         .field = field::path(&Options::checkpoint),
         .help = "Where to save the search, at intervals and when it stops."},
        {.name = "checkpointevery",
         .field = field::real(&Options::checkpoint_interval, 0, 1e20),
         .help = "The seconds between checkpoints."},
        {.name = "resume",
         .field = field::path(&Options::resume),
         .help = "A checkpoint to go on from."},
        {.name = "features",
         .field = field::path(&Options::features),
         .help = "Where to write, as JSON, the features of the model that the study learns from."},
        {.name = "auxmodel",
         .field = field::path(&Options::auxiliary_model),
         .help = "A file from rltasl-study train, which then decides auxbounds=auto."},
        {.name = "reverse",
         .field = field::choice(&Options::reversal, {"none", "variables", "constraints"}),
         .help = "Solve with the variables or the constraints in reverse order, to see how much "
                 "of a difference is chance."},
    };
}

}  // namespace

std::span<const OptionDescriptor> option_descriptors() {
    static const std::vector<OptionDescriptor> descriptors = [] {
        std::vector<OptionDescriptor> all = options_of_the_solve();
        for (OptionDescriptor& option : options_of_input_and_output())
            all.push_back(std::move(option));
        return all;
    }();
    return descriptors;
}

const OptionDescriptor& find_option(std::string_view name) {
    const std::string word = lower_case(name);
    std::vector<std::string_view> known;
    for (const OptionDescriptor& option : option_descriptors()) {
        for (const std::string_view spelling : {option.name, option.alias}) {
            if (spelling.empty()) continue;
            if (spelling == word) return option;
            known.push_back(spelling);
        }
    }
    const auto guess = nearest(word, known);
    throw UserError(UserError::Kind::kBadOption,
                    fmt::format("unknown option \"{}\"; {}", name,
                                guess ? fmt::format("did you mean {}?", *guess)
                                      : "rltasl -= lists the options"));
}

}  // namespace rltasl
