"""All that the programs load or hold has a licence that is known, and is not the GPL."""

import re
import shutil
import subprocess
from pathlib import Path

import licences
import pytest
from harness import RLTASL, ROOT

BUILD = RLTASL.parent
pytestmark = pytest.mark.skipif(not shutil.which("dpkg-query"), reason="needs Debian's database")
each_program = pytest.mark.parametrize("program", [RLTASL, BUILD / "rltasl-check"])


def check_built_in(files, interfaces=()):
    """Returns the packages of those files that are not the project's own."""
    files = {file.resolve() for file in files}
    foreign = [
        f for f in files if not f.is_relative_to(ROOT) and not f.is_relative_to(BUILD.resolve())
    ]
    packages = licences.packages_of(foreign)
    for package in packages:
        terms = licences.BUILT_IN.get(
            licences.entry_for(package, [*licences.BUILT_IN, *interfaces])
        )
        if terms and terms.notice:
            assert (ROOT / "packaging" / "notices" / terms.notice).exists()
    return packages


def linked_files(program):
    """The archives and objects that the linker's map has code from."""
    text = Path(f"{program}.map").read_text()
    names = set(re.findall(r"(?<!\S)(?<!LOAD )(/\S+?\.(?:a(?=\()|o(?=[\s:])))", text))
    return [Path(name) for name in names if Path(name).exists()]


def compile_c(source, *arguments):
    Path("source.c").write_text(source)
    subprocess.run(["cc", "source.c", *arguments], check=True)


@each_program
def test_the_shared_libraries(program):
    assert "libgmp10" in licences.loaded_libraries(program).values()


@each_program
def test_the_archives(program):
    packages = check_built_in(linked_files(program))
    assert any("nauty" in package for package in packages) == (program == RLTASL)


def test_nothing_of_cliquer_comes_with_nauty():
    members = set(re.findall(r"libnauty\.a\((\w+)\.o\)", Path(f"{RLTASL}.map").read_text()))
    assert "nausparse" in members
    assert "nautycliquer" not in members


@pytest.mark.skipif(not (BUILD / "build.ninja").exists(), reason="needs Ninja's record of headers")
def test_the_headers():
    record = subprocess.check_output(["ninja", "-C", BUILD, "-t", "deps"], text=True)
    entries = [
        entry for entry in record.split("\n\n") if not entry.startswith(("tests/", "bench/"))
    ]
    headers = {line.strip() for entry in entries for line in entry.splitlines()[1:]}
    files = (BUILD / header for header in headers)
    assert "libeigen3-dev" in check_built_in(files, licences.INTERFACES)


def test_a_library_under_the_gpl_is_refused_even_behind_another():
    compile_c("int main(void) { return 0; }", "-Wl,--no-as-needed", "-lnauty")
    with pytest.raises(licences.LicenceError, match="libnauty"):
        licences.loaded_libraries(Path("a.out"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(licences.LOADED, "libnauty*", "Apache-2.0")
        with pytest.raises(licences.LicenceError, match="libcliquer"):
            licences.loaded_libraries(Path("a.out"))


@pytest.mark.parametrize("library", ["libstranger.so", "libstranger.a"])
def test_an_unknown_library_is_refused(folder, library):
    compile_c("int zero(void) { return 0; }", "-c", "-fPIC")
    subprocess.run(["cc", "-shared", "source.o", "-o", "libstranger.so"], check=True)
    subprocess.run(["ar", "rc", "libstranger.a", "source.o"], check=True)
    compile_c(
        "int zero(void); int main(void) { return zero(); }",
        f"-L{folder}",
        f"-l:{library}",
        f"-Wl,-rpath,{folder},-Map=a.out.map",
    )
    with pytest.raises(licences.LicenceError, match=library):
        licences.loaded_libraries(Path("a.out"))
        check_built_in(linked_files("a.out"))


def test_a_wheel_gets_the_licences_of_what_it_bundles_with_their_full_texts(folder):
    texts = folder / "rltasl-1.dist-info" / "licenses"
    texts.mkdir(parents=True)
    (folder / "rltasl.libs").mkdir()
    (folder / "rltasl.libs" / "libgmp-0123abcd.so.10.4.1").touch()
    licences.complete_wheel(folder, [RLTASL])
    assert {"libgmp10.txt", "LGPL-3", "GPL-3"} <= {path.name for path in texts.iterdir()}
