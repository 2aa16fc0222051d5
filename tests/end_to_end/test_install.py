import shutil
import subprocess
import sys
import tomllib

import pytest
from harness import EXAMPLES, RLTASL, ROOT, read_sol, run


def output_of(*command):
    process = subprocess.run(command, capture_output=True, text=True)
    assert process.returncode == 0, process.stdout + process.stderr
    return process.stdout


def test_the_python_package_has_the_version_of_the_program():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert run("-v").stdout.split() == ["rltasl", version]


def test_a_program_builds_against_the_installed_library(folder):
    output_of("cmake", "--install", RLTASL.parent, "--prefix", folder / "prefix")
    output_of(
        "cmake",
        "-S",
        EXAMPLES / "cpp",
        "-B",
        "build",
        "-G",
        "Ninja",
        f"-DCMAKE_PREFIX_PATH={folder}/prefix",
    )
    output_of("cmake", "--build", "build")
    assert output_of("build/parcel") == "volume 0.250\n"
    assert "__assert_fail" not in output_of("nm", "--defined-only", "build/parcel")
    assert "cliquer" not in output_of("ldd", "build/parcel")


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="needs Debian's tools")
def test_the_debian_package_solves_a_model(folder):
    output_of("cpack", "--config", RLTASL.parent / "CPackConfig.cmake", "-B", folder)
    package = next(folder.glob("*.deb"))
    assert "libamplsolver0" in output_of("dpkg-deb", "--field", package, "Depends")
    output_of("dpkg-deb", "--extract", package, "root")
    output_of("root/usr/bin/rltasl", "model")
    assert read_sol().code == 0
    assert (folder / "root/usr/share/man/man1/rltasl.1").exists()
    stored = ROOT / "tests" / "checker" / "stored"
    assert "is valid" in output_of("root/usr/bin/rltasl-check", f"{stored}.nl", f"{stored}.proof")
    assert (folder / "root/usr/share/man/man1/rltasl-check.1").exists()
    assert (folder / "root/usr/share/doc/rltasl/notices/nauty.txt").exists()
    packages = "root/usr/lib/python3/dist-packages"
    source = f"""import site; site.addsitedir("{packages}")
import pyomo.environ as pyo, sys
print(type(pyo.SolverFactory("asl:rltasl")).__name__, sys.modules["rltasl"].__file__)"""
    plugin, file = output_of(sys.executable, "-c", source).split()
    assert (plugin, file) == ("Rltasl", f"{folder}/{packages}/rltasl/__init__.py")
