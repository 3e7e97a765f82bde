"""Run the benchmarks named on the command line, or all, each in a process of its own."""

import os
import platform
import subprocess
import sys
from importlib import metadata
from pathlib import Path

PACKAGES = ("numpy", "scipy", "openseespy", "PyNiteFEA")


def main() -> None:
    modules = sorted(Path(__file__).parent.glob("[a-z]*.py"))
    runnable = [path.stem for path in modules if '"__main__"' in path.read_text(encoding="utf-8")]
    versions = ", ".join(f"{name} {metadata.version(name)}" for name in PACKAGES)
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    print(versions)
    for name in sys.argv[1:] or runnable:
        print(f"\n## {name}\n\n| Problem | Measured | Target |\n| --- | --- | --- |", flush=True)
        subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)


if __name__ == "__main__":
    main()
