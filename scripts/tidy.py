"""tidy.py BUILD JOBS: runs clang-tidy on each file of a build, unless it has passed as it is."""

import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

PASSED = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "rltasl-tidy"


def digest_of(entry: dict[str, str]) -> str:
    """Of all that clang-tidy reads: its settings, and the file with its headers and comments."""
    command = shlex.split(entry["command"])
    command[command.index("-o") + 1] = "-"
    text = subprocess.check_output([*command, "-E", "-C", "-dD"], cwd=entry["directory"])
    version = subprocess.check_output(["clang-tidy", "--version"])
    settings = Path(".clang-tidy").read_bytes()
    whole = version + settings + entry["command"].encode() + text
    return hashlib.sha256(whole.replace(bytes(Path.cwd()), b"")).hexdigest()


def passes(build: str, entry: dict[str, str]) -> bool:
    stamp = PASSED / digest_of(entry)
    if stamp.exists():
        return True
    command = ["clang-tidy", "-p", build, "--quiet", entry["file"]]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        print(done.stdout, done.stderr, flush=True)
        return False
    stamp.touch()
    return True


def main(build: str, jobs: str) -> int:
    PASSED.mkdir(parents=True, exist_ok=True)
    entries = json.loads(Path(build, "compile_commands.json").read_bytes())
    by_file = {entry["file"]: entry for entry in entries}
    with ThreadPoolExecutor(int(jobs)) as pool:
        return int(not all(list(pool.map(partial(passes, build), by_file.values()))))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
