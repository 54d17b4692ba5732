"""Runs inside LibreOffice, whose Python may be old: the standard library only, and no syntax past 3.8."""

from __future__ import annotations

import json
from pathlib import Path

SETTINGS = json.loads(Path(__file__).with_name("settings.json").read_text(encoding="utf-8"))
FUNCTIONS: list[str] = SETTINGS["functions"]
