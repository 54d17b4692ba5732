import pytest

from jelp_xl.binding import Binding
from jelp_xl.excel.addin import build


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    path = tmp_path_factory.mktemp("addin") / "JELP.xlam"
    path.write_bytes(build(Binding.current()._replace(python='C:\\Users\\플래너 é\\"x"\\python.exe')))
    return path
