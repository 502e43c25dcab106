"""Runs clang-tidy on every source file: tidy.py BUILD_FOLDER FILE...

Nearly all of clang-tidy's time goes on the headers that a file includes. So files with the same flags are checked in
batches, each of which includes a few dozen of them. A finding in a batch may only be a clash between two files. So the
files that it names are checked again one at a time, which is the verdict, and the others as a smaller batch.
"""

from __future__ import annotations

import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

# Larger batches save no more, since the last ones would leave a core idle.
BATCH_SIZE = 36
USING_DECLARATION = re.compile(r"^using [\w:]*::(\w+);", re.MULTILINE)
# The name that an unindented line declares.
DECLARATION = re.compile(r"^(?:(?:class|struct|enum class|enum) (\w+)|(?!TEST|namespace|template)[A-Za-z][^=({\n]*?"
                         r"(?<![:\w])(\w+)(?:\(| =|\{))", re.MULTILINE)


@dataclass
class Batch:
    flags: list[str]
    files: list[Path] = field(default_factory=list)
    names: set[str] = field(default_factory=set)
    open: bool = True


def flags_by_file(build: Path) -> dict[Path, list[str]]:
    """Returns each file's compiler flags, without the -o OBJECT -c FILE that ends its command."""
    commands = json.loads((build / "compile_commands.json").read_text())
    return {Path(entry["file"]).resolve(): shlex.split(entry["command"])[1:-4] for entry in commands}


def may_have_unused_using(text: str) -> bool:
    """clang-tidy reports an unused using-declaration only in the file that it is given, so such a file goes alone."""
    code = re.sub(r'//.*|"(?:\\.|[^"\\\n])*"', "", text)
    return any(not re.search(rf"(?<![\w:.>]){name}\b", code) for name in USING_DECLARATION.findall(code))


def batches_of(files: list[Path], flags: dict[Path, list[str]]) -> list[Batch]:
    """Groups the files into batches, in which no two files declare the same name."""
    batches: list[Batch] = []
    for file in files:
        text = file.read_text()
        names = {kind or other for kind, other in DECLARATION.findall(text)}
        shares = file in flags and not may_have_unused_using(text)
        fitting = (batch for batch in batches if shares and batch.open and batch.flags == flags[file]
                   and len(batch.files) < BATCH_SIZE and not names & batch.names)
        batch = next(fitting, None)
        if batch is None:
            batches.append(batch := Batch(flags.get(file, []), open=shares))
        batch.files.append(file)
        batch.names |= names
    return sorted(batches, key=lambda batch: -len(batch.files))


def tidy(*arguments: str | Path) -> str:
    """Returns the findings."""
    run = subprocess.run(["clang-tidy-19", "--quiet", "--config-file=.clang-tidy", *arguments],
                         capture_output=True, text=True)
    return "" if run.returncode == 0 else run.stdout + run.stderr


def check(build: Path, number: int, files: list[Path], flags: list[str]) -> str:
    """Prints and returns the findings in the files of one batch."""
    others: list[Path] = []
    if len(files) > 1:
        source = build / f"batch{number}.cc"
        source.write_text("".join(f'#include "{file}"  // NOLINT(bugprone-suspicious-include)\n' for file in files))
        findings = tidy("--checks=-misc-unused-using-decls", source, "--", *flags)
        if not findings:
            return ""
        print(f"Checking {source} again in parts, after: {findings.splitlines()[0]}", flush=True)
        named = [file for file in files if f"{file.with_suffix('')}." in findings]
        if not named:
            print(findings, end="", flush=True)
            return findings
        files, others = named, [file for file in files if file not in named]
    findings = "".join(tidy("-p", build, file) for file in files)
    print(findings, end="", flush=True)
    return findings + (check(build, number, others, flags) if others else "")


def main() -> None:
    build, *files = (Path(argument).resolve() for argument in sys.argv[1:])
    batches = batches_of(files, flags_by_file(build))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        checks = [pool.submit(check, build, number, batch.files, batch.flags) for number, batch in enumerate(batches)]
    sys.exit(1 if any([checked.result() for checked in checks]) else 0)


if __name__ == "__main__":
    main()
