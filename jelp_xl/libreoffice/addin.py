"""Builds the .oxt and adds it to LibreOffice for this user."""

import json
import os
import shutil
import subprocess
import tempfile
from importlib.resources import files
from pathlib import Path

from ..binding import SAFE_FLAGS, Binding
from ..errors import InputError
from ..functions.catalogue import FUNCTIONS
from ..saving import zipped
from . import metadata

NAME = "LibreOffice"
SUFFIX = ".oxt"
_HELPERS = ("__init__.py", "blanks.py", "formulas.py", "worker_link.py")


def build(binding: Binding) -> bytes:
    extension = files(__package__) / "extension"
    registered = {
        "jelp.rdb": (extension / "jelp.rdb").read_bytes(),
        "component.py": (extension / "component.py").read_bytes(),
    } | {name: xml.encode() for name, xml in metadata.configurations().items()}
    settings = {"command": [binding.python, *SAFE_FLAGS, "-m", "jelp_xl.libreoffice.worker"], "functions": [*FUNCTIONS]}
    # LibreOffice puts the folder "pythonpath" beside a component on the import path.
    helpers = {f"pythonpath/jelp_calc/{name}": (extension / "jelp_calc" / name).read_bytes() for name in _HELPERS}
    texts = {
        "pythonpath/jelp_calc/settings.json": json.dumps(settings),
        "META-INF/manifest.xml": metadata.manifest(list(registered)),
        "description.xml": metadata.description(binding.jelp),
        "binding.txt": binding.as_text(),
    }
    return zipped(registered | helpers | {name: text.encode() for name, text in texts.items()})


def _unopkg_path() -> str | None:
    folders = [Path(found).resolve().parent for name in ("soffice", "libreoffice") if (found := shutil.which(name))]
    folders += [Path(os.environ.get("PROGRAMFILES", "/"), "LibreOffice", "program")]
    folders += [Path("/Applications/LibreOffice.app/Contents/MacOS")]
    return shutil.which("unopkg") or shutil.which("unopkg", path=os.pathsep.join(map(str, folders)))


def _unopkg(*arguments: str) -> str:
    # LibreOffice's own Python must not pick up the environment that jelp runs in.
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("PYTHON", "VIRTUAL_ENV"))}
    if os.name == "posix":
        environment["PATH"] = os.defpath
    try:
        done = subprocess.run(
            [str(_unopkg_path()), *arguments],
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=120,
        )
    except subprocess.TimeoutExpired:
        raise InputError("unopkg did not answer; close LibreOffice and try again") from None
    if done.returncode:
        cause = " ".join((done.stdout + done.stderr).split())
        raise InputError(
            f"unopkg failed. Close LibreOffice, run jelp as yourself rather than as root, and check that "
            f"LibreOffice has Python support. It said: {cause[:300]}"
        )
    return done.stdout


def is_available() -> bool:
    return _unopkg_path() is not None


def install(binding: Binding) -> None:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "JELP.oxt"
        path.write_bytes(build(binding))
        _unopkg("add", "--force", str(path))


def uninstall() -> bool:
    if is_installed := metadata.IDENTIFIER in _unopkg("list"):
        _unopkg("remove", metadata.IDENTIFIER)
    return is_installed


def installed() -> Binding | None:
    return Binding.found_in(_unopkg("list"))


def faults(built_for: Binding, now: Binding) -> list[str]:
    """What stops this host beyond a stale Python, each with its fix."""
    is_enabled = "is registered: no" not in _unopkg("list", metadata.IDENTIFIER)
    return [] if is_enabled else ["the extension is disabled. Fix: enable it under Tools > Extensions, or jelp install"]
