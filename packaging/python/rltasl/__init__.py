"""A global solver for polynomial optimisation.

    minimize, maximize   SymPy expressions and relations
    solve_qp             NumPy or SciPy matrices
    solve_file           a model in a file

This package also makes Pyomo's SolverFactory("rltasl") the solver's own interface.
It imports none of those libraries itself: each is loaded by the first name that needs it.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from rltasl_hook import after_import

if TYPE_CHECKING:
    from rltasl.files import solve_file as solve_file
    from rltasl.process import Progress as Progress
    from rltasl.process import SolverError as SolverError
    from rltasl.pyomo_solver import Rltasl
    from rltasl.quadratic import solve_qp as solve_qp
    from rltasl.result import Iis as Iis
    from rltasl.result import Result as Result
    from rltasl.result import Solution as Solution
    from rltasl.sympy_model import maximize as maximize
    from rltasl.sympy_model import minimize as minimize
else:
    _MODULE_OF = {
        "Iis": "result",
        "Progress": "process",
        "Result": "result",
        "Rltasl": "pyomo_solver",
        "Solution": "result",
        "SolverError": "process",
        "maximize": "sympy_model",
        "minimize": "sympy_model",
        "solve_file": "files",
        "solve_qp": "quadratic",
    }

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module 'rltasl' has no attribute {name!r}")
        return getattr(import_module(f"rltasl.{_MODULE_OF[name]}"), name)


# With more, `from rltasl import *` would need SymPy, and would hide Pyomo's own `minimize`.
__all__ = ["Rltasl"]


def _register_with_pyomo() -> None:
    import_module("rltasl.pyomo_solver")
    # The modules of the new interface have moved from release to release.
    if import_module("pyomo.version").version_info >= (6, 11):
        import_module("rltasl.pyomo_v2")


after_import("pyomo", _register_with_pyomo)
