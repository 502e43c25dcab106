"""The Python package's source distribution and its two wheels. scripts/packages also tries a bare Debian 11."""

import ast
import os
import shutil
import subprocess
import sys
import tomllib
import zipfile

from harness import BIN, ROOT, Case, environment

# Prints the value, a name from a file in an old encoding, and then every file that the server has loaded.
PROGRAM = """
import sys, saddle
print(round(saddle.solve([[1, 0], [0, 3]]).value, 9), {"grpc", "pandas", "matplotlib", "tqdm"} & set(sys.modules))
print(ascii(*saddle.solve(saddle.read(b",a\\n\\xa3,1", encoding="windows-1250")).row.probabilities))
print(*{line.split()[5] for line in open(f"/proc/{saddle._local.LOCAL._process.pid}/maps") if " /" in line}, sep="\\n")
"""


class Wheels(Case):
    def run_python(self, *arguments, path=os.environ["PATH"], **variables):
        run = subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, text=True, cwd=self.folder,
                             env=environment({"PATH": path, "PYTHONPATH": "site", **variables}))
        self.assertEqual(run.returncode, 0, run.stderr)
        return run.stdout

    def test_they_build_without_protoc_and_the_linux_one_needs_no_file_of_the_machine(self):
        shutil.copytree(ROOT / "client/python", self.folder / "source",
                        ignore=shutil.ignore_patterns("build", "*.egg-info"))
        # This builds the wheel from the source distribution, which must therefore be whole.
        self.run_python("-m", "build", "--no-isolation", "--outdir", ".", "source", path="")
        pure, = self.folder.glob("*-py3-none-any.whl")
        with zipfile.ZipFile(pure) as wheel:
            files = {name.rpartition("/")[2]: name for name in wheel.namelist()}
            self.assertLessEqual({"py.typed", "game_pb2.pyi"}, set(files))
            self.assertIn(b"Apache License", wheel.read(files["LICENSE"]))
            self.assertRegex(wheel.read(files["METADATA"]).decode(), "License(-Expression)?: Apache-2.0")

        self.run_python("-B", ROOT / "scripts/bundle.py", pure, BIN / "saddled", ".")
        self.run_python("-m", "pip", "install", "--no-index", "--no-deps", "--target", "site",
                        *self.folder.glob("*manylinux*"))
        self.assertEqual(len(list(self.folder.glob("*-manylinux_2_17_*"))), 1)
        answer, name, *loaded = self.run_python("-c", PROGRAM, path="", LD_PRELOAD="libffi.so.8").splitlines()
        self.assertEqual((answer, name), ("0.75 set()", ascii("Ł")))
        bundle = self.folder / "site/saddle/_server"
        self.assertEqual([name for name in loaded if not name.startswith(str(bundle))], [])
        self.assertLessEqual({str(bundle / name) for name in ("ld.so", "libc.so.6", "gconv/CP1250.so")}, set(loaded))
        notice = (bundle / "licenses/README.txt").read_text()
        for package in ("libc6", "libopenblas0-pthread", "coinor-libclp1", "libeigen3-dev"):
            self.assertIn(f"\n{package} ", notice)
            self.assertTrue((bundle / f"licenses/{package}.txt").read_text())
        self.assertNotIn("glpk", notice)  # It is under the GPL.

    def test_the_source_keeps_to_the_oldest_python_that_is_declared(self):
        """mypy checks the use of the standard library against that version, and scripts/packages runs it."""
        declared = tomllib.loads((ROOT / "client/python/pyproject.toml").read_text())["project"]["requires-python"]
        self.assertEqual(declared, ">=3.9")
        self.assertIn("python_version = 3.9\n", (ROOT / "client/python/mypy.ini").read_text())
        for path in (ROOT / "client/python/src").rglob("*.py"):
            ast.parse(path.read_text(), path, feature_version=(3, 9))
