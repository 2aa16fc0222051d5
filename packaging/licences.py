"""The licences of the code that the programs hold or load, on Debian.

    licences.py TREE PROGRAM...

adds to an unpacked wheel the licences of the shared libraries that it bundles for the programs. It
fails if they load a library that is not known to be fit for that.
"""

import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from fnmatch import fnmatchcase
from pathlib import Path
from typing import NamedTuple

GCC_RUNTIME = "GPL-3.0-or-later WITH GCC-exception-3.1"  # It binds no program that GCC compiles.


class Terms(NamedTuple):
    licence: str
    notice: str | None = None
    """The file in notices/ that must go with the programs."""


# The tables are by Debian's package. Nothing under the plain GPL may enter them, since that
# conflicts with COIN-OR's licence.
LOADED = {
    "coinor-lib*": "EPL-1.0",
    "libamplsolver0": "MIT",
    "libblas3": "BSD-3-Clause",
    "libbz2-1.0": "bzip2-1.0.6",
    "libc6": "LGPL-2.1-or-later",
    "libfmt[0-9]*": "MIT",
    "libgcc-s1": GCC_RUNTIME,
    "libgfortran5": GCC_RUNTIME,
    "libgmp10": "LGPL-3.0-or-later",
    "liblapack3": "BSD-3-Clause",
    "libmpfr6": "LGPL-3.0-or-later",
    "libopenblas0-*": "BSD-3-Clause",
    "libquadmath0": "LGPL-2.1-or-later",
    "libstdc++6": GCC_RUNTIME,
    "zlib1g": "Zlib",
}

# Archives, start files, and libraries that live in their headers.
BUILT_IN = {
    "libboost*-dev": Terms("BSL-1.0"),  # It asks for no notice with machine code.
    "libc6-dev": Terms("LGPL-2.1-or-later with glibc's exception for linking"),
    "libeigen3-dev": Terms("MPL-2.0", "eigen.txt"),
    "libgcc-*-dev": Terms(GCC_RUNTIME),
    "libnauty*-dev": Terms("Apache-2.0", "nauty.txt"),
    "libstdc++-*-dev": Terms(GCC_RUNTIME),
    "nlohmann-json3-dev": Terms("MIT", "nlohmann-json.txt"),
}

# The headers of what is loaded. Their archives may not be linked.
INTERFACES = (
    "coinor-lib*-dev",
    "libamplsolver-dev",
    "libfmt-dev",
    "libgmp-dev",
    "libmpfr-dev",
    "linux-libc-dev",
    "zlib1g-dev",
)


class LicenceError(Exception):
    """Some code is not known to have a licence that lets it be distributed with rltasl."""


def packages_of(files: Iterable[Path]) -> set[str]:
    """Debian's packages that hold the files."""
    wanted = {file.resolve() for file in files}
    # The database may have a file of /usr/lib under /lib.
    names = {name for file in wanted for name in (str(file), str(file).removeprefix("/usr"))}
    found = subprocess.run(["dpkg-query", "--search", *names], capture_output=True, text=True)
    entries = re.findall(r"^([^\s:,]+)\S*: (/.*)$", found.stdout, re.MULTILINE)
    if strangers := wanted - {Path(file).resolve() for _, file in entries}:
        raise LicenceError(f"{min(strangers)} is in no Debian package, so its licence is unknown")
    return {package for package, _ in entries}


def entry_for(package: str, patterns: Iterable[str]) -> str:
    for pattern in patterns:
        if fnmatchcase(package, pattern):
            return pattern
    raise LicenceError(
        f"the licence of {package} is not among those that packaging/licences.py allows"
    )


def loaded_libraries(program: Path) -> dict[Path, str]:
    """Each shared library, even if only another one needs it, with its package."""
    listing = subprocess.check_output(["ldd", program], text=True)
    if missing := re.search(r"(\S+) => not found", listing):
        raise LicenceError(f"{missing[1]} is not installed, so its licence is unknown")
    libraries = {}
    for path in map(Path, re.findall(r"=> (/.*) \(0x", listing)):
        (package,) = packages_of([path])
        entry_for(package, LOADED)
        libraries[path.resolve()] = package
    return libraries


def copy_licences(package: str, folder: Path) -> None:
    """Debian's file only refers to the texts of the common licences."""
    source = Path("/usr/share/doc", package, "copyright")
    shutil.copy(source, folder / f"{package}.txt")
    for text in re.findall(r"/usr/share/common-licenses/[\w.-]*\w", source.read_text("utf-8")):
        shutil.copy(text, folder)


def complete_wheel(tree: Path, programs: Iterable[Path]) -> None:
    # A bundled library is named like the system's, with a hash before the first dot.
    packages = {
        library.name.split(".")[0]: package
        for program in programs
        for library, package in loaded_libraries(program).items()
    }
    (folder,) = tree.glob("*.dist-info/licenses")
    for library in tree.glob("*.libs/*"):
        copy_licences(packages[library.name.split(".")[0].rpartition("-")[0]], folder)


if __name__ == "__main__":
    complete_wheel(Path(sys.argv[1]), map(Path, sys.argv[2:]))
