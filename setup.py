"""Compile every module that has a .pxd file of C types beside it, and add the example files.

CONVEX1D_BUILD=checked keeps Cython's bounds checks; CONVEX1D_BUILD=uncompiled compiles nothing.
"""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_py import build_py

BUILD = os.environ.get("CONVEX1D_BUILD", "fast")
if BUILD not in ("fast", "checked", "uncompiled"):
    raise SystemExit(f"CONVEX1D_BUILD is {BUILD!r}: use fast, checked or uncompiled")

DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # annotations are for mypy; C types come from the .pxd
    "infer_types": True,
    "boundscheck": BUILD == "checked",
    "initializedcheck": BUILD == "checked",
    "wraparound": False,
    "cdivision": True,
    "binding": False,
    "auto_pickle": False,  # it would pickle a kernel's arrays without the sizes that it relies on
}

# Cython's support for memoryviews is compiled once, here, instead of once for each kernel.
SHARED = "convex1d.support._cython"


def extension(name: str, source: str, optimization: str) -> Extension:
    flags = [] if os.name == "nt" else ["-g0", optimization]
    return Extension(name, [source], extra_compile_args=flags)


def kernels() -> list[Extension]:
    sources = [types.with_suffix(".py") for types in sorted(Path("src").rglob("*.pxd"))]
    modules = [
        extension(".".join(source.with_suffix("").parts[1:]), source.as_posix(), "-O3")
        for source in sources
    ]
    extensions = cythonize(
        [extension(SHARED, "_cython.c", "-O1"), *modules],
        shared_utility_qualified_name=SHARED,
        build_dir=f"build/{BUILD}",
        compiler_directives=DIRECTIVES,
        include_path=["src"],
    )
    for built in extensions:
        built.optional = True  # without a C compiler the same files run as Python
    return extensions


class WithExamples(build_py):
    """The repository keeps the examples at its top, and a wheel has them in the package."""

    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            self.copy_tree("instances", str(Path(self.build_lib, "convex1d", "instances")))


setup(
    cmdclass={"build_py": WithExamples},
    ext_modules=[] if BUILD == "uncompiled" else kernels(),
    options={"build": {"build_base": f"build/{BUILD}"}, "build_ext": {"parallel": os.cpu_count()}},
)
