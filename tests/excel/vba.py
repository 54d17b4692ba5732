"""The built add-in's VBA in pyOpenVBA's interpreter. Only the DLL is replaced: calls reach xlwings' own server."""

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.interpreter._objects import VBAObject, method
from pyopenvba.interpreter._values import EMPTY, MISSING, VBAArray, VBACurrency, VBAErrorValue, VBAInt, error

from tests.excel.windows import xw

_BRIDGE = """
Public Server As Object
Public Actions As String
Public Sub Connect(python As Object)
    Set Server = python
End Sub
Public Function JelpPython() As Object
    Set JelpPython = Server
End Function
Public Sub JelpRunAction(ByVal action As String)
    Actions = Actions & Server.Echo(action) & " "
End Sub
"""


def _sent(value):
    """What pywin32 makes of a VBA value."""
    if isinstance(value, VBAArray):
        indexes = [range(low, high + 1) for low, high in value.bounds]
        if value.dimensions == 1:
            return tuple(_sent(value.get([at])) for at in indexes[0])
        return tuple(tuple(_sent(value.get([row, column])) for column in indexes[1]) for row in indexes[0])
    if isinstance(value, VBAErrorValue):
        return -2146828288 + value.number
    if isinstance(value, VBAInt):
        return int(value)
    assert not isinstance(value, VBAObject | VBACurrency), "ranges must be sent as Value2"
    return {id(MISSING): -2147352572, id(EMPTY): None}.get(id(value), value)


def _received(value):
    if not isinstance(value, list):
        return value
    if not isinstance(value[0], list):
        return VBAArray([(0, len(value) - 1)], items=list(value))
    by_column = [cell for column in zip(*value, strict=True) for cell in column]
    return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=by_column)


class Server(VBAObject):
    is_running = True

    @method
    def Echo(self, text):
        if not self.is_running:
            raise error(1000, "Unexpected Python Error: Traceback (most recent call last)")
        return text

    @method
    def CallUDF(self, module, name, arguments):
        return _received(xw.com_server.XLPython().CallUDF(self.Echo(module), name, _sent(arguments)))


def excel_with(addin):
    excel, server = ExcelApplication(), Server()
    excel.add_workbook()
    with ExcelFile(addin) as file:
        for name in file.module_names():
            if name.startswith("Jelp"):
                excel.add_module(_BRIDGE if name == "JelpBridge" else file.get_module(name), name=name)
    excel.run("Connect", server)
    return excel, server
