#include "asl_driver/nl/asl_handle.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cfenv>

#include "asl_driver/files.hpp"

// ASL comes last, since its macros have everyday names.
#include <asl.h>

namespace rltasl::nl {

AslHandle open_asl(const Header& header) {
    // ASL needs a variable and an objective, takes complementarity only if it is declared, and
    // writes the result code only if the flags, which end the sixth line, are odd.
    const MemoryFile file(fmt::format(
        "b{}\n{} {} {} 0 0\n0 0 {} 0\n0 0\n0 0 0\n0 0 0 1\n0 0 0 0 0\n{} {}\n0 0\n0 0 0 {} 0\n",
        header.caller_options, std::max(header.variables, 1), header.rows,
        std::max(header.objectives, 1), header.rows, header.row_nonzeros, header.objective_nonzeros,
        header.defined_variables));
    AslHandle handle(ASL_alloc(ASL_read_fg), [](ASL* asl) { ASL_free(&asl); });

    // jac0dim appends ".nl" to the path, which is harmless after the terminating zero. It also
    // lowers the precision of long double, on which the evaluation of polynomials relies.
    const std::string path = file.path();
    std::fenv_t environment;
    std::fegetenv(&environment);
    std::fclose(jac0dim_ASL(handle.get(), path.c_str(), static_cast<ftnlen>(path.size() + 1)));
    std::fesetenv(&environment);

    // Only its check of the header minds a model without variables.
    ASL* const asl = handle.get();
    n_var = asl->i.n_var0 = asl->i.n_var1 = c_vars = o_vars = header.variables;
    return handle;
}

}  // namespace rltasl::nl
