"""Makes the Linux wheel from the pure one: bundle.py PURE.whl SADDLED FOLDER

It adds the server, its loader, every library that it loads, and their licences. So the server needs nothing from the
machine but the kernel. This must run on Debian, whose packages say where each library came from.
"""

from __future__ import annotations

import platform
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# No version of the C library is needed. pip wants one in the tag, and this is the oldest for every processor.
PLATFORM = f"manylinux_2_17_{platform.machine()}"
# These packages are compiled into the server, so no library shows them.
COMPILED_IN = ["libeigen3-dev", "liblemon-dev", "libcli11-dev", "nlohmann-json3-dev", "libosmium2-dev",
               "libprotozero-dev"]
NOTICE = """Saddle's server is under the Apache License 2.0. It comes with the Debian packages below, unchanged,
and each has its licence in this folder. The texts that those name as /usr/share/common-licenses are in common-licenses.

`apt-get source SOURCE=VERSION` fetches a package's source, and Debian's snapshot archive keeps every version. The
libraries are loaded from the folder above this one, so any of them can be replaced by your own build. That includes
the GNU C library (libc6, under the LGPL), whose parts ld.so and gconv must be replaced along with it.

PACKAGE SOURCE=VERSION
"""


def output(*command: str | Path) -> str:
    return subprocess.run(command, check=True, text=True, stdout=subprocess.PIPE).stdout


def libraries(program: Path) -> dict[str, Path]:
    """Returns the program's libraries by the names that it loads them under. The loader is listed as ld.so."""
    listing = output("ldd", program)
    if "not found" in listing:
        raise SystemExit(f"{program} lacks a library:\n{listing}")
    return {name or "ld.so": Path(path).resolve()
            for name, path in re.findall(r"^\s*(?:(\S+) => )?(/\S+)", listing, re.MULTILINE)}


def packages_of(files: list[Path]) -> set[str]:
    """Returns the Debian packages that these files belong to.

    Debian 12 lists some files under /lib and some under /usr/lib, so this asks for both paths, and dpkg-query fails on
    one of them. A wildcard would match both, but it scans every installed file's name.
    """
    paths = {str(file).removeprefix("/usr") for file in files}
    listing = subprocess.run(["dpkg-query", "--search", *paths, *("/usr" + path for path in paths)],
                             text=True, capture_output=True).stdout
    owners = {path.removeprefix("/usr"): package
              for package, path in re.findall(r"^([^\s:]+)\S*: (/.*)", listing, re.MULTILINE)}
    if unowned := paths - owners.keys():
        raise SystemExit(f"no Debian package has {', '.join(sorted(unowned))}, so the licence is unknown.")
    return set(owners.values())


def add_licences(packages: list[str], folder: Path) -> None:
    shutil.copytree("/usr/share/common-licenses", folder / "common-licenses")
    for package in packages:
        shutil.copyfile(f"/usr/share/doc/{package}/copyright", folder / f"{package}.txt")
    sources = output("dpkg-query", "--show", "--showformat", r"${Package} ${source:Package}=${source:Version}\n",
                     *packages)
    (folder / "README.txt").write_text(NOTICE + sources)


def add_server(program: Path, folder: Path) -> None:
    folder.mkdir()
    output("strip", "-o", folder / "saddled", program)
    needed = libraries(program)
    for name, path in needed.items():
        shutil.copy(path, folder / name)
    # The C library loads one of these modules for each text encoding, and they must be of its own version.
    # Without the cache, which holds this machine's paths, it reads the lists beside them.
    modules = next(path for path in map(Path, output("dpkg-query", "--listfiles", "libc6").split())
                   if path.name == "gconv")
    shutil.copytree(modules, folder / "gconv", ignore=shutil.ignore_patterns("*.cache"))
    add_licences(sorted(packages_of(list(needed.values())).union(COMPILED_IN)), folder / "licenses")


def retag(wheel_file: Path) -> None:
    text = wheel_file.read_text().replace("Root-Is-Purelib: true", "Root-Is-Purelib: false")
    wheel_file.write_text(text.replace("py3-none-any", f"py3-none-{PLATFORM}"))


def main(pure: Path, program: Path, folder: Path) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        output(sys.executable, "-m", "wheel", "unpack", "--dest", scratch, pure)
        root, = Path(scratch).iterdir()
        add_server(program, root / "saddle/_server")
        retag(next(root.glob("*.dist-info/WHEEL")))
        output(sys.executable, "-m", "wheel", "pack", "--dest-dir", folder, root)


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
