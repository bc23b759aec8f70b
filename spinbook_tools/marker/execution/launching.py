"""Starting a kernel's process. On Linux each is forked from one that has done the imports.

Importing Qiskit takes longer than marking most notebooks. The parent never runs a student's code,
so every kernel still starts clean.
"""

import builtins
import contextlib
import multiprocessing
import os
import sys
import threading
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any

from ipykernel.kernelapp import IPKernelApp

from .kernel_driver import Driver

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
_MARKING = {"PIP_DRY_RUN": "1", "PIP_NO_INDEX": "1", "NBGRADER_EXECUTION": "autograde"}
# Qiskit's transpiler imports the last of these by itself, if it is installed.
_SHARED = [__name__, "scipy.linalg", "qiskit_ibm_runtime"]
_STARTING = threading.Lock()


def launch(connection: Path, home: Path) -> BaseProcess:
    """Start this Python as a kernel that works in ``home``."""
    os.environ.update(_ONE_THREAD)  # NumPy reads them when it is imported
    settings = {**os.environ, **_MARKING, "IPYTHONDIR": str(home.with_name("ipython"))}
    context: Any = multiprocessing.get_context("forkserver" if sys.platform == "linux" else "spawn")
    process = context.Process(target=_serve, args=(str(connection), str(home), settings))
    with _STARTING:
        context.set_forkserver_preload(_SHARED)
        process.start()
    return process


def _serve(connection: str, home: str, settings: dict[str, str]) -> None:
    """Make this process look like a new one, and become the kernel."""
    with contextlib.suppress(AttributeError):
        os.setsid()  # Ctrl-C is for the marker, which ends its kernels
    silence = os.open(os.devnull, os.O_WRONLY)
    for stream in (1, 2):
        os.dup2(silence, stream)
    sys.path[:] = [path for path in sys.path if path not in ("", os.getcwd())]
    os.chdir(home)
    os.environ.update(settings, PYTHONBREAKPOINT="0")  # a forgotten breakpoint() does nothing
    multiprocessing.set_start_method(None, force=True)
    threading.Thread(target=_end_with_the_marker, daemon=True).start()
    sys.modules["debugpy"] = None  # type: ignore[assignment]  # it is slow to load, and optional
    app = IPKernelApp.instance()
    app.initialize(["-f", connection, "--HistoryManager.enabled=False"])
    vars(builtins)["_spinbook"] = Driver(app.shell)
    app.start()


def _end_with_the_marker() -> None:
    if marker := multiprocessing.parent_process():
        marker.join()
        os._exit(1)
