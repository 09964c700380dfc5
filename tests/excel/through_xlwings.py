"""Runs calls through xlwings' real CallUDF and converters. Only pywin32, which exists on Windows alone, is stood in for.

A script, because it changes how xlwings imports: it reads a pickled list of (name, arguments) and writes the answers.
"""

import atexit
import ctypes
import datetime as dt
import io
import pickle
import sys
from types import SimpleNamespace
from unittest.mock import MagicMock


class ComRange:
    """A range as pywin32 hands it over from the stock wrappers."""

    def __init__(self, value):
        self.Value = value
        rows = value if isinstance(value, tuple) else ((value,),)
        self.Row = self.Column = 1
        self.Rows, self.Columns = SimpleNamespace(Count=len(rows)), SimpleNamespace(Count=len(rows[0]))
        self.Worksheet = MagicMock()
        self._oleobj_ = MagicMock()
        self._oleobj_.GetTypeInfo().GetTypeAttr().iid = sys.modules["pywintypes"].IID(
            "{00020846-0000-0000-C000-000000000046}"
        )


def load_windows_xlwings():
    import xlwings

    if sys.platform != "win32":
        for name in [
            "pythoncom",
            "pywintypes",
            "win32api",
            "win32con",
            "win32gui",
            "win32process",
            "win32timezone",
            "win32event",
            "win32com",
        ]:
            sys.modules[name] = MagicMock()
        for name in ["client", "server", "server.dispatcher", "server.policy", "server.util"]:
            sys.modules[f"win32com.{name}"] = MagicMock()
        sys.modules["pywintypes"].TimeType, sys.modules["pywintypes"].IID = dt.datetime, str
        sys.modules["win32com"].server.util.unwrap.side_effect = ValueError
        ctypes.oledll = ctypes.windll = ctypes.PyDLL = sys.modules["pythoncom"].__file__ = MagicMock()
        from xlwings import _xlwindows, udfs

        atexit.unregister(_xlwindows.cleanup)
        xlwings.engines.add(xlwings.Engine(impl=_xlwindows.engine))
        xlwings.engines.active = xlwings.engines["excel"]
        xlwings.func, xlwings.arg = udfs.xlfunc, udfs.xlarg
    from xlwings import com_server, udfs

    return com_server.XLPython(), udfs


if __name__ == "__main__":
    server, udfs = load_windows_xlwings()
    module = "xl_joints.excel.udfs"
    udfs.get_udf_module(module, None)
    answers = [
        server.CallUDF(
            module, name, [ComRange(each["Value"]) if isinstance(each, dict) else each for each in arguments]
        )
        for name, arguments in pickle.load(sys.stdin.buffer)
    ]
    wrappers = io.StringIO()
    udfs.generate_vba_wrapper(module, sys.modules[module], wrappers, SimpleNamespace(Name="book.xlsm"))
    described = {
        name: each.__xlfunc__ for name, each in vars(sys.modules[module]).items() if hasattr(each, "__xlfunc__")
    }
    pickle.dump((answers, wrappers.getvalue(), described), sys.stdout.buffer)
