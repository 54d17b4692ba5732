"""The module that xlwings' server calls: a UDF for each worksheet function, and the ribbon's entry point."""

from collections.abc import Callable
from inspect import Parameter, Signature
from typing import Any

import xlwings as xw

from ..functions import call
from ..functions.catalogue import FUNCTIONS, OMITTED, Function
from .values import from_excel, to_excel


def _udf(function: Function) -> Callable[..., Any]:
    def udf(*arguments: Any) -> Any:
        return to_excel(call(function.name, *map(from_excel, arguments)))

    parameters = [Parameter(a.name, Parameter.POSITIONAL_OR_KEYWORD, default=OMITTED) for a in function.arguments]
    udf.__dict__["__signature__"] = Signature(parameters)
    udf.__name__, udf.__doc__, udf.__annotations__ = function.name, function.help, {}
    for argument in function.arguments:
        xw.arg(argument.name, "raw", doc=argument.help)(udf)
    return xw.func(category="JELP")(xw.ret("raw")(udf))


globals().update({name: _udf(function) for name, function in FUNCTIONS.items()})


@xw.func
def ribbon_action(action: str) -> str:
    from .ribbon import run

    # The caller is the add-in's own workbook.
    run(action, xw.Book.caller().app)
    return action
