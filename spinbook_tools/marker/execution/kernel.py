"""A Jupyter kernel for one student's code, stopped when it passes a limit. It is not a sandbox."""

import contextlib
import os
import queue
import shutil
import tempfile
import time
from collections.abc import Iterator, Mapping
from pathlib import Path
from threading import Event
from typing import Any, NamedTuple

import psutil
from jupyter_client import BlockingKernelClient

from .kernel_driver import REPLY
from .launching import launch

_START_SECONDS = 120
_WATCH_SECONDS = 0.15


class Limits(NamedTuple):
    """What one submission may use. Its repr is in the checksums of an interrupted run."""

    cell_seconds: float
    total_seconds: float
    memory_mb: float
    output_mb: float  # for each statement or test


class LimitError(Exception):
    """The kernel is gone. The message is a status such as "timeout: ran for more than 30 s"."""


class MemoryLimitError(LimitError):
    """The kernel needed too much memory."""


class Kernel:
    """Runs cells one at a time, and watches the limits while it waits."""

    def __init__(self, client: BlockingKernelClient, pid: int, limits: Limits, stop: Event) -> None:
        self._client, self._limits, self._stop = client, limits, stop
        self._process = psutil.Process(pid)
        self._watched = time.monotonic()

    def start(self) -> None:
        """Wait until the kernel answers, and its output reaches us."""
        deadline, message = time.monotonic() + _START_SECONDS, None
        while not (message and message["parent_header"]):
            self._client.kernel_info()
            message = self._next_message(deadline, _START_SECONDS)

    def ask(self, method: str, seconds: float, *arguments: Any) -> dict[str, Any]:
        """Call a method of the driver. Return its reply, with any stderr."""
        reply, stderr = dict[str, Any](), ""
        for kind, content in self._run(f"await _spinbook.{method}(*{arguments!r})", seconds):
            if kind == "display_data":
                reply = content["data"].get(REPLY, reply)
            elif kind == "stream" and content["name"] == "stderr":
                stderr += content["text"]
        if not reply:
            raise LimitError("dead kernel: it stopped answering")
        if reply.get("error", {}).get("kind") == "MemoryError":
            raise MemoryLimitError("memory limit: asked for more than the computer has")
        return reply | {"stderr": stderr}

    def _run(self, code: str, seconds: float) -> Iterator[tuple[str, dict[str, Any]]]:
        """Run one cell, and yield the kind and content of each message until it is done."""
        sent = self._client.execute(code, False, False, allow_stdin=False, stop_on_error=False)
        deadline, size = time.monotonic() + seconds, 0
        while size <= self._limits.output_mb * 1e6:
            message = self._next_message(deadline, seconds)
            if message and message["parent_header"].get("msg_id") == sent:
                if message["content"].get("execution_state") == "idle":
                    return
                size += len(str(message["content"]))
                yield message["msg_type"], message["content"]
        raise LimitError(f"output limit: printed more than {self._limits.output_mb:g} MB")

    def _next_message(self, deadline: float, seconds: float) -> dict[str, Any] | None:
        """Wait a moment for some output. Raise LimitError if the kernel has passed a limit."""
        if self._stop.is_set():
            raise InterruptedError("the instructor stopped the run")
        if (now := time.monotonic()) > deadline:
            raise LimitError(f"timeout: ran for more than {seconds:g} s")
        if now > self._watched + _WATCH_SECONDS:
            self._watched = now
            self._check_processes()
        try:
            return self._client.get_iopub_msg(timeout=_WATCH_SECONDS)
        except queue.Empty:
            return None

    def _check_processes(self) -> None:
        limit = self._limits.memory_mb
        with contextlib.suppress(psutil.Error):
            if sum(p.memory_info().rss for p in self.processes()) > limit * 1e6:
                raise MemoryLimitError(f"memory limit: used more than {limit:g} MB")
        with contextlib.suppress(psutil.NoSuchProcess):
            if self._process.status() != psutil.STATUS_ZOMBIE:
                return
        raise LimitError("dead kernel: it crashed or exited")

    def processes(self) -> list[psutil.Process]:
        """Return the kernel and every process that it started."""
        try:
            return [self._process, *self._process.children(recursive=True)]
        except psutil.Error:
            return []


@contextlib.contextmanager
def start_kernel(
    limits: Limits, stop: Event, files: Mapping[str, bytes | Path]
) -> Iterator[Kernel]:
    """Start this Python as a kernel, whichever the notebook names, in a folder of those files."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        home, connection = Path(folder, "work"), Path(folder, "kernel.json")
        home.mkdir()
        transport, ip = ("tcp", "127.0.0.1") if os.name == "nt" else ("ipc", f"{folder}/k")
        client = BlockingKernelClient(connection_file=str(connection), ip=ip, transport=transport)
        client.write_connection_file()
        process = launch(connection, home)
        kernel = Kernel(client, process.pid or 0, limits, stop)
        try:
            client.start_channels(stdin=False, hb=False, control=False)
            kernel.start()
            _fill(home, files)  # only now, so that no file can stand in for the kernel's own
            yield kernel
        finally:
            for child in kernel.processes():
                with contextlib.suppress(psutil.Error):
                    child.kill()
            process.join()
            client.context.destroy(linger=0)


def _fill(folder: Path, files: Mapping[str, bytes | Path]) -> None:
    for name, content in files.items():
        with contextlib.suppress(OSError):  # the line that needs the file will report it
            (path := folder / name).parent.mkdir(parents=True, exist_ok=True)
            if isinstance(content, Path):
                shutil.copyfile(content, path)
            else:
                path.write_bytes(content)
