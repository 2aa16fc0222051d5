#include "options/descriptors.hpp"

#include <algorithm>
#include <iterator>

#include "options/fields.hpp"
#include "options/text.hpp"
#include "support/user_error.hpp"

namespace rltasl {
namespace {

constexpr std::int64_t kLargestInteger = 2'147'483'647;
constexpr std::int64_t kMostSolutions = 10'000;  // Each new point is compared with all the others.

std::vector<OptionDescriptor> options_of_when_to_stop() {
    return {
        {.name = "preset",
         .field = field::choice(&Options::preset, {"default", "textbook"}),
         .help = "A set of options to start from. textbook is the plain RLT algorithm."},
        {.name = "relgap",
         .aliases = {"mipgap", "mip:gap"},
         .field = field::real(&Options::relative_gap, 0, 1),
         .help = "Stop when the bound is within this fraction of the best objective."},
        {.name = "absgap",
         .aliases = {"mipgapabs", "mip:gapabs"},
         .field = field::real(&Options::absolute_gap, 0, 1e20),
         .help = "Stop when the bound is within this distance of the best objective. Unless "
                 "it is given, it shrinks with an objective that is small."},
        {.name = "feastol",
         .aliases = {"alg:feastol"},
         .field = field::real(&Options::feasibility_tolerance, 1e-12, 0.1),
         .help = "The most that a point may violate a row by, relative to sides larger than 1."},
        {.name = "timelim",
         .aliases = {"timelimit", "time_limit", "lim:time"},
         .field = field::limit(&Options::time_limit),
         .help = "Stop after this many seconds on the clock."},
        {.name = "nodelim",
         .aliases = {"nodelimit", "lim:nodes"},
         .field = field::limit(&Options::node_limit),
         .help = "Stop after this many nodes."},
        {.name = "worklim",
         .aliases = {"worklimit", "lim:work"},
         .field = field::limit(&Options::work_limit),
         .help = "Stop after this much counted work, of which a unit takes about a second. On one "
                 "thread, the run then repeats however busy the machine is."},
        {.name = "memlim",
         .aliases = {"memlimit", "lim:mem", "lim:memory"},
         .field = field::integer(&Options::memory_limit, 0, kLargestInteger),
         .help = "Stop at this many MiB of memory. 0 takes most of what the machine has."},
        {.name = "cutoff",
         .aliases = {"alg:cutoff"},
         .field = field::objective_value(&Options::cutoff),
         .help = "Ignore points whose objective is worse than this."},
        {.name = "objstop",
         .aliases = {"bestobjstop", "lim:bestobjstop", "mip:bestobjstop"},
         .field = field::objective_value(&Options::objective_stop),
         .help = "Stop at a point whose objective is as good as this."},
    };
}

std::vector<OptionDescriptor> options_of_the_solve() {
    return {
        {.name = "bounder",
         .field = field::choice(&Options::bounder, {"auto", "simplex", "firstorder"}),
         .help = "The method that bounds a node. With auto, naming auxbounds or an engine selects "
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
         .help = "Start each relaxation from its parent's solution. For the model's starting "
                 "values, see start."},
        {.name = "start",
         .aliases = {"alg:start"},
         .field = field::on_off(&Options::uses_start),
         .help = "Use the model's starting values."},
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
                                {"auto", "clp", "highs", "gurobi", "cplex", "xpress", "glop"}),
         .help =
             "The LP and MILP engine. auto is rltasl's own simplex method, or clp for MILPs and "
             "under a named lpmethod. clp brings Cbc. rltasl --engines lists those installed."},
        {.name = "lpmethod",
         .field = field::choice(&Options::lp_method, {"auto", "dual", "primal", "barrier"}),
         .help = "The engine's algorithm for LPs. barrier takes only those that have no basis to "
                 "start from, and glop has none."},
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
        {.name = "disable",
         .field = field::text(&Options::disable, "names, with commas"),
         .help = "Switch off presolve rules, separators, heuristics and the like, by their names "
                 "under stats=on. Write _ for a space."},
        {.name = "integers",
         .field = field::choice(&Options::integers, {"auto", "milp", "tree"}),
         .help = "Solve a MILP at each node, or branch on integers in the one tree."},
        {.name = "nodeselect",
         .field = field::choice(&Options::node_selection, {"plunge", "bestbound"}),
         .help = "Follow a child while it is promising, or always take the weakest bound."},
        {.name = "branching",
         .field = field::choice(&Options::branching, {"auto", "violation"}),
         .help = "violation branches on the variable whose RLT identities are violated most."},
        {.name = "priorities",
         .aliases = {"mip:priorities"},
         .field = field::on_off(&Options::uses_priorities),
         .help = "Branch first on the variables whose suffix priority is highest."},
        {.name = "threads",
         .aliases = {"tech:threads"},
         .field = field::integer(&Options::threads, 0, 1024),
         .help = "The number of threads. 0 takes all that are available."},
        {.name = "seed",
         .aliases = {"tech:seed"},
         .field = field::integer(&Options::seed, 0, kLargestInteger),
         .help = "The seed of the random numbers."},
    };
}

std::vector<OptionDescriptor> options_of_input_and_output() {
    return {
        {.name = "outlev",
         .aliases = {"tech:outlev"},
         .field = field::integer(&Options::output_level, 0, 9),
         .help = "0 prints the outcome alone; anything more prints the log too."},
        {.name = "logfile",
         .aliases = {"tech:logfile"},
         .field = field::path(&Options::log_file),
         .help = "A file to which the whole log is appended, whatever outlev is."},
        {.name = "version",
         .aliases = {"tech:version"},
         .field = field::on_off(&Options::shows_version),
         .help = "Print the version, whatever outlev is. The name alone means on."},
        {.name = "stats",
         .field = field::on_off(&Options::statistics),
         .help = "After the outcome, print the calls, successes and seconds of each part of the "
                 "solver."},
        {.name = "objno",
         .aliases = {"obj:no"},
         .field = field::integer(&Options::objective_number, 0, kLargestInteger),
         .help = "The objective to optimise, counted from 1. 0 looks for any feasible point."},
        {.name = "wantsol",
         .aliases = {"tech:wantsol"},
         .field = field::integer(&Options::want_solution, 0, 15),
         .help = "Without -AMPL, a sum of 1 (write the .sol file), 2 (print the whole point), 4 "
                 "(print the duals) and 8 "
                 "(do not print the outcome)."},
        {.name = "duals",
         .field = field::on_off(&Options::duals),
         .help = "Write the constraints' multipliers and the reduced costs at the best point to "
                 "the .sol file."},
        {.name = "solutions",
         .field = field::integer(&Options::solutions, 0, kMostSolutions),
         .help =
             "List this many of the best distinct points that the search meets, in the report."},
        {.name = "iis",
         .aliases = {"iisfind", "alg:iisfind"},
         .field = field::on_off(&Options::finds_iis),
         .help = "For an infeasible model, find a minimal set of constraints and bounds that "
                 "cannot hold together."},
        {.name = "bestbound",
         .aliases = {"return_bound", "mip:bestbound"},
         .field = field::on_off(&Options::returns_bound),
         .help = "Return the suffix bestbound on the problem too. The objective always has it."},
        {.name = "return_mipgap",
         .aliases = {"mip:return_gap"},
         .field = field::integer(&Options::returned_gaps, 0, 7),
         .help = "A sum of 1 (return relmipgap on the problem too), 2 (likewise absmipgap) and 4 "
                 "(leave the gap out of the message)."},
        {.name = "optionfile",
         .aliases = {"option:file", "tech:optionfile"},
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
        std::vector<OptionDescriptor> all;
        for (const auto group :
             {options_of_when_to_stop, options_of_the_solve, options_of_input_and_output}) {
            std::ranges::move(group(), std::back_inserter(all));
        }
        return all;
    }();
    return descriptors;
}

const OptionDescriptor& find_option(std::string_view name) {
    const std::string word = lower_case(name);
    std::vector<std::string_view> known;
    for (const OptionDescriptor& option : option_descriptors()) {
        if (option.name == word || std::ranges::count(option.aliases, word) > 0) return option;
        known.push_back(option.name);
        known.insert(known.end(), option.aliases.begin(), option.aliases.end());
    }
    const auto guess = nearest(word, known);
    throw UserError(UserError::Kind::kBadOption,
                    fmt::format("unknown option \"{}\"; {}", name,
                                guess ? fmt::format("did you mean {}?", *guess)
                                      : "rltasl -= lists the options"));
}

}  // namespace rltasl
