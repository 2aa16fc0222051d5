"""The .pth file, through which Pyomo finds the plugins with no import."""

import subprocess
import sys
from pathlib import Path

from harness import ROOT

# This treats the folder as Python treats site-packages when it starts.
START = f"import site, sys; site.addsitedir({str(ROOT / 'packaging' / 'python')!r})\n"


def python(source, before=""):
    done = subprocess.run(
        [sys.executable, "-E", "-c", before + START + source], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done


def test_the_start_of_python_loads_one_module():
    before = "import sys; known = set(sys.modules)\n"
    assert python("print(*set(sys.modules) - known)", before).stdout == "rltasl_hook\n"


def test_pyomo_has_the_plugins_with_no_import():
    source = """import pyomo.environ as pyo
from pyomo.contrib.solver.common.factory import SolverFactory
solvers = pyo.SolverFactory("rltasl"), pyo.SolverFactory("asl:rltasl"), SolverFactory("rltasl")
print(*(type(solver).__name__ for solver in solvers))"""
    done = python(source)
    assert (done.stdout, done.stderr) == ("Rltasl Rltasl RltaslV2\n", "")


def test_pyomo_goes_on_if_the_plugins_cannot_be_loaded():
    done = python("sys.modules['rltasl.pyomo_solver'] = None; import pyomo.environ")
    assert "without the plugins of rltasl" in done.stderr


def test_a_script_that_is_called_like_the_package_is_not_run():
    Path("rltasl.py").write_text("print('run')")
    done = python("import pyomo.environ")
    assert not done.stdout
    assert "rltasl.py hides the package" in done.stderr
