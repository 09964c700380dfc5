"""Calls Python as the add-in's macros do: through xlwings' DLL, which starts the server, and then over COM. Windows only."""

import ctypes
import sys
from importlib import import_module
from typing import Any

from xl_joints.files import FileError

UDF_MODULE = "xl_joints.excel.udfs"
_START, _STOP = 1, -1


class _Variant(ctypes.Structure):
    _fields_ = [("kind", ctypes.c_ushort * 4), ("pointer", ctypes.c_void_p), ("record", ctypes.c_void_p)]


def dll_name(xlwings_version: str) -> str:
    return f"xlwings{64 if sys.maxsize > 2**32 else 32}-{xlwings_version}.dll"


def as_the_dll_reads(text: str) -> bytes:
    """VBA hands a DLL its text in the system's ANSI code page."""
    return text.encode("mbcs", "replace")


class Server:
    """The Python process that the DLL starts. A failure raises FileError with the DLL's own message."""

    def __init__(self, dll: str, command: str) -> None:
        self._com = import_module("pythoncom")
        self._com.CoInitialize()
        windows: Any = ctypes
        try:
            self._dll = windows.WinDLL(as_the_dll_reads(dll).decode("mbcs"))
        except OSError:
            raise FileError(f"Could not load {dll}.") from None
        self._command = as_the_dll_reads(command)

    def _activate(self, mode: int) -> int:
        found = _Variant()
        if self._dll.XLPyDLLActivateAuto(ctypes.byref(found), self._command, mode):
            raise FileError(ctypes.wstring_at(found.pointer))
        return int(found.pointer or 0)

    def started(self) -> int:
        """Starts the server if need be, and returns the address of its IDispatch."""
        return self._activate(_START)

    def _dispatch(self) -> Any:
        return self._com.ObjectFromAddress(self.started(), self._com.IID_IDispatch)

    def method_number(self, method: str) -> int:
        return int(self._dispatch().GetIDsOfNames(method))

    def ask(self, method: str, *arguments: Any) -> Any:
        try:
            return self._dispatch().Invoke(self.method_number(method), 0, self._com.DISPATCH_METHOD, True, *arguments)
        except self._com.com_error as error:
            raise FileError(error.excepinfo[2] if error.excepinfo else error.strerror) from None

    def stop(self) -> None:
        self._activate(_STOP)


if __name__ == "__main__":  # The doctor runs this in a process of its own, since the DLL may hang or crash.
    try:
        answer = Server(*sys.argv[1:3]).ask("CallUDF", UDF_MODULE, "WHITWORTH_NEXT", (3.39, None, "size"))
    except FileError as failure:
        answer = str(failure)
    sys.stdout.buffer.write(str(answer).encode())
