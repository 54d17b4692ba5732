"""xlwings' real Windows code, imported with stand-ins for pywin32."""

import asyncio  # noqa: F401 - these must be loaded before the platform is disguised
import concurrent.futures.thread  # noqa: F401
import ctypes
import datetime
import sys
from unittest import mock

import numpy  # noqa: F401
import openpyxl  # noqa: F401

_PYWIN32 = """pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone win32com
win32com.client win32com.server win32com.server.dispatcher win32com.server.policy win32com.server.util"""
_OPTIONAL = ("pandas", "matplotlib", "polars", "PIL", "plotly")


def _import_xlwings():
    modules = {name: mock.MagicMock(name=name) for name in _PYWIN32.split()}
    for name, module in modules.items():
        if "." in name:
            setattr(modules[name.rpartition(".")[0]], name.rpartition(".")[2], module)
    modules["pythoncom"].__file__ = "pythoncom.dll"
    modules["pywintypes"].TimeType = datetime.datetime
    modules["pywintypes"].com_error = type("com_error", (Exception,), {})
    modules["win32com.client"].CDispatch = type("CDispatch", (), {})
    modules["win32com.client"].DispatchBaseClass = type("DispatchBaseClass", (), {})
    modules["win32com.server.util"].unwrap.side_effect = ValueError
    sys.modules.update(modules)
    hidden = {name: sys.modules.get(name) for name in _OPTIONAL}
    sys.modules.update(dict.fromkeys(_OPTIONAL))
    try:
        with (
            mock.patch.object(sys, "platform", "win32"),
            mock.patch.multiple(ctypes, oledll=mock.DEFAULT, windll=mock.DEFAULT, PyDLL=mock.DEFAULT, create=True),
            mock.patch("atexit.register"),
        ):
            import xlwings
    finally:
        for name, module in hidden.items():
            sys.modules.pop(name)
            if module:
                sys.modules[name] = module
    return xlwings


xw = _import_xlwings()
