"""Builds the .xlam and puts it where Excel loads it."""

import os
import shlex
import sys
import tempfile
from pathlib import Path
from xml.etree import ElementTree
from xml.sax.saxutils import escape
from zipfile import BadZipFile, ZipFile

from ..binding import SAFE_FLAGS, Binding
from ..errors import InputError
from ..saving import save, zipped
from .modules import dll_folder, source, standard_modules

NAME = "Excel"
SUFFIX = ".xlam"
_RIBBON = "customUI/customUI.xml"
_RIBBON_LINK = (
    '<Relationship Id="jelpRibbon" Type="http://schemas.microsoft.com/office/2006/relationships/ui/extensibility" '
    f'Target="{_RIBBON}"/>'
)
_PROPERTIES = (
    '<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" '
    'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>JELP</dc:title><dc:creator>JELP</dc:creator>'
    "<dc:description>{}</dc:description></cp:coreProperties>"
)


def build(binding: Binding) -> bytes:
    from pyopenvba import ExcelFile

    def with_windows_lines(code: str) -> str:
        return code.replace("\n", "\r\n")

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "JELP.xlam"
        with ExcelFile.create_new(path) as book:
            project = book.vba_project()
            project.delete_module("Module1")
            for name, code in standard_modules(binding).items():
                project.add_module(name, with_windows_lines(code))
            book.set_module(
                "ThisWorkbook", book.get_module("ThisWorkbook") + with_windows_lines(source("ThisWorkbook.cls"))
            )
            book.save()
        with ZipFile(path) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
    parts[_RIBBON] = source("customUI.xml").encode()
    parts["_rels/.rels"] = parts["_rels/.rels"].replace(b"</Relationships>", f"{_RIBBON_LINK}</Relationships>".encode())
    parts["docProps/core.xml"] = _PROPERTIES.format(escape(binding.as_text())).encode()
    return zipped(parts)


def _addin_path() -> Path | None:
    """In Excel's start-up folder for this user, which Excel trusts and loads without being asked."""
    if sys.platform == "win32" and "APPDATA" in os.environ:
        return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", "JELP.xlam")
    office = Path.home() / "Library" / "Group Containers" / "UBF8T346G9.Office"
    if sys.platform == "darwin" and office.is_dir():
        return office / "User Content.localized" / "Startup.localized" / "Excel" / "JELP.xlam"
    return None


def _script_path() -> Path:
    """Excel for Mac can start other programs only through a script in this folder."""
    return Path.home() / "Library" / "Application Scripts" / "com.microsoft.Excel" / "JELP.applescript"


def _script(binding: Binding) -> str:
    command = shlex.join([binding.python, *SAFE_FLAGS, "-m", "jelp_xl.excel.ribbon"])
    quoted = command.replace("\\", "\\\\").replace('"', '\\"')
    # In the background: Excel cannot answer Python while it waits for this script.
    return (
        "on runAction(actionName)\n"
        f'\tdo shell script "{quoted} " & quoted form of actionName & " > /dev/null 2>&1 &"\n'
        '\treturn ""\n'
        "end runAction\n"
    )


def is_available() -> bool:
    return _addin_path() is not None


def _files() -> list[Path]:
    path = _addin_path()
    return [] if path is None else [path, _script_path()] if sys.platform == "darwin" else [path]


def install(binding: Binding) -> None:
    for path, data in zip(_files(), (build(binding), _script(binding).encode()), strict=False):
        path.parent.mkdir(parents=True, exist_ok=True)
        save(path, data)


def uninstall() -> bool:
    present = [path for path in _files() if path.exists()]
    try:
        for path in present:
            path.unlink()
    except PermissionError:
        raise InputError(f"cannot remove {path}; close Excel first") from None
    return bool(present)


def installed() -> Binding | None:
    """None also if a file is missing or damaged: installing again mends either."""
    try:
        with ZipFile(_files()[0]) as archive:
            properties = ElementTree.fromstring(archive.read("docProps/core.xml"))
    except (OSError, BadZipFile, KeyError, ElementTree.ParseError):
        return None
    return Binding.found_in("".join(properties.itertext())) if all(path.exists() for path in _files()) else None


def faults(built_for: Binding, now: Binding) -> list[str]:
    """What stops this host beyond a stale Python, each with its fix."""
    if built_for.xlwings != now.xlwings:
        return [f"xlwings was {built_for.xlwings} at install and is now {now.xlwings}. Fix: jelp install"]
    if sys.platform == "win32" and not (dll_folder() / f"xlwings64-{now.xlwings}.dll").exists():
        return ["xlwings' DLL is missing. Fix: pip install --force-reinstall xlwings, then jelp install"]
    return []
