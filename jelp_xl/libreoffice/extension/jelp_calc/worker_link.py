"""The pipe to JELP's own Python, which is started on first use and ends with LibreOffice."""

from __future__ import annotations

import json
import os
import subprocess
import threading
from typing import Any

from . import SETTINGS

UNREACHABLE = "JELP cannot reach its Python; run jelp doctor in a terminal."
_LIBREOFFICES_OWN = ("PYTHONHOME", "PYTHONPATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH")


class Worker:
    def __init__(self) -> None:
        self._process: Any = None
        self._lock = threading.Lock()

    def ask(self, request: dict[str, Any]) -> dict[str, Any]:
        with self._lock:
            try:
                if self._process is None or self._process.poll() is not None:
                    self._start()
                self._process.stdin.write(json.dumps(request).encode() + b"\n")
                self._process.stdin.flush()
                return dict(json.loads(self._process.stdout.readline()))
            except (OSError, ValueError):
                # A half-read reply would be taken for the answer to the next question.
                if self._process is not None:
                    self._process.kill()
                self._process = None
                return {"message": UNREACHABLE}

    def _start(self) -> None:
        self._process = subprocess.Popen(
            SETTINGS["command"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={name: value for name, value in os.environ.items() if name not in _LIBREOFFICES_OWN},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
