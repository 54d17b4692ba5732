"""The add-in's VBA: the modules in vba/, and those generated from the function catalogue and the binding."""

import sys
from importlib.metadata import files
from importlib.resources import files as resources
from itertools import groupby
from pathlib import Path, PureWindowsPath

from ..binding import SAFE_FLAGS, Binding
from ..functions.catalogue import FUNCTIONS, Function

_WRITTEN = ("JelpBridge", "JelpCalls", "JelpRepair", "JelpRibbon")
_CONTINUED = ", _\n        "


def source(name: str) -> str:
    return (resources(__package__) / "vba" / name).read_text(encoding="ascii")


def standard_modules(binding: Binding) -> dict[str, str]:
    modules = {name: source(f"{name}.bas").replace("{{xlwings}}", binding.xlwings) for name in _WRITTEN}
    wrappers = "\n".join(["Option Explicit\n", *map(_wrapper, FUNCTIONS.values())])
    return modules | {"JelpFunctions": wrappers, "JelpSettings": _settings(binding)}


def dll_folder() -> Path:
    """Where xlwings put its DLLs; it has none outside Windows."""
    dlls = [file for file in files("xlwings") or () if file.suffix == ".dll"]
    return Path(str(dlls[0].locate())).resolve().parent if dlls else Path(sys.prefix)


def literal(text: str) -> str:
    """A VBA expression for any text, in ASCII, as a module's code page may lack the letters of a user's name."""
    units = memoryview(text.encode("utf-16-le")).cast("H")
    parts = []
    for is_plain, group in groupby(units, lambda unit: 32 <= unit < 127):
        run = "".join(map(chr, group))
        parts += ['"' + run.replace('"', '""') + '"'] if is_plain else [f"ChrW({ord(unit)})" for unit in run]
    return " & _\n        ".join(" & ".join(parts[at : at + 20]) for at in range(0, len(parts), 20)) or '""'


def _wrapper(function: Function) -> str:
    names = [argument.name for argument in function.arguments]
    # An empty tariff argument is allowed, and VBA wants every argument after an optional one to be optional.
    required = max(names.index("tariff"), 1)
    parameters = _CONTINUED.join("Optional " * (at >= required) + f"{name} As Variant" for at, name in enumerate(names))
    values = _CONTINUED.join(f"JelpValue({name})" for name in names)
    return (
        f"Public Function {function.name}({parameters}) As Variant\n"
        f'    {function.name} = JelpCall("{function.name}", Array({values}))\n'
        "End Function\n"
    )


def _settings(binding: Binding) -> str:
    python = PureWindowsPath(binding.python)
    windowless = str(python.with_name("pythonw.exe")) if python.name.lower() == "python.exe" else binding.python
    command = f'"{windowless}" {" ".join(SAFE_FLAGS)} -c "import xlwings; xlwings.serve(\'$(CLSID)\')"'
    constants = {
        "JelpServerCommand": command,
        "JelpDllFolder": str(dll_folder()),
        "JelpFunctionNames": f" {' '.join(FUNCTIONS)} ",
    }
    lines = ["Option Explicit", "Option Private Module", ""]
    for name, value in constants.items():
        lines += f"Public Function {name}() As String", f"    {name} = {literal(value)}", "End Function", ""
    lines.append("Public Sub JelpDescribeFunctions()")
    for function in FUNCTIONS.values():
        helps = _CONTINUED.join(literal(argument.help) for argument in function.arguments)
        lines.append(
            f'    Application.MacroOptions Macro:="{function.name}", Description:={literal(function.help)}, _\n'
            f'        Category:="JELP", ArgumentDescriptions:=Array({helps})'
        )
    return "\n".join([*lines, "End Sub", ""])
