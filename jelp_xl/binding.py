"""What an add-in was built for. Each add-in carries this, so that `jelp doctor` can tell when it is stale."""

import json
import re
import sys
from importlib.metadata import version
from typing import NamedTuple

from . import __version__

# -E ignores PYTHON* variables and -P keeps the working folder, which may be a workbook's, off the import path.
SAFE_FLAGS = ("-E", "-P")


class Binding(NamedTuple):
    python: str
    jelp: str
    xlwings: str

    @classmethod
    def current(cls) -> "Binding":
        return cls(sys.executable, __version__, version("xlwings"))

    def as_text(self) -> str:
        return f"Built for {json.dumps(self._asdict())}"

    @classmethod
    def found_in(cls, text: str) -> "Binding | None":
        match = re.search(r'Built for (\{.*"\})', text)
        return cls(**json.loads(match[1])) if match else None
