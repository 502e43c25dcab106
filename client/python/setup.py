"""Generates the message classes from the repository's protos while building."""

import shutil
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py

PROTOS = Path(__file__).resolve().parents[2] / "proto"


class BuildWithMessages(build_py):
    def run(self) -> None:
        super().run()
        if not shutil.which("protoc") or not PROTOS.is_dir():
            raise SystemExit("Build saddle-games inside Saddle's repository, with protoc 3.20 or later installed.")
        subprocess.run(["protoc", f"-I{PROTOS}", f"--python_out={self.build_lib}", f"--pyi_out={self.build_lib}",
                        *sorted(PROTOS.glob("saddle/v1/*.proto"))], check=True)


setup(cmdclass={"build_py": BuildWithMessages})
