#!/usr/bin/env python3
"""Races the integrator against heyoka, and prints the tables of docs/integration.md.

It installs heyoka from PyPI into target/heyoka. The arguments choose among `speed`, `large`
and `accuracy`; the default is all three.
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

HERE = Path(__file__).resolve().parent
ENVIRONMENT = HERE.parent.parent / "target" / "heyoka"
PACKAGES = ["heyoka==7.13.2", "mpmath"]


def main() -> None:
    python = ENVIRONMENT / "bin" / "python"
    if not python.exists():
        venv.create(ENVIRONMENT, with_pip=True)
    install = ["-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    subprocess.run([python, *install, "--only-binary", ":all:", *PACKAGES], check=True)
    os.execv(python, [str(python), "-B", str(HERE / "tables.py"), *sys.argv[1:]])


if __name__ == "__main__":
    main()
