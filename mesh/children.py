"""Start a module of ours in a process of its own, where a library may crash harmlessly."""

import os
import subprocess
import sys

Child = subprocess.Popen[bytes]


def start_child(module: str, stderr: int | None = None) -> Child:
    """A process with pipes to its input and output, which finds modules where this one does.

    A fresh interpreter, unlike multiprocessing, never runs the user's script a second time.
    """
    return subprocess.Popen(
        [sys.executable, "-P", "-m", module],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=stderr,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
    )
