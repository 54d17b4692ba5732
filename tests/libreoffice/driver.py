"""Runs under LibreOffice's Python: executes each line of JSON it is sent against a running Calc."""

import json
import sys
import time
import traceback

import uno
from com.sun.star.connection import NoConnectException


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    for _ in range(600):
        try:
            return resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        except NoConnectException:
            time.sleep(0.1)
    raise SystemExit("LibreOffice did not start")


context = connect(sys.argv[1])


def service(name):
    return context.ServiceManager.createInstanceWithContext(name, context)


names = {"uno": uno, "service": service, "desktop": service("com.sun.star.frame.Desktop")}
for line in sys.stdin:
    code, values = json.loads(line)
    names.update(values, result=None)
    try:
        exec(code, names)
        print(json.dumps({"result": names["result"]}), flush=True)
    except Exception:
        print(json.dumps({"failure": traceback.format_exc()}), flush=True)
