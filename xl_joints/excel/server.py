"""What the add-in starts: `python -m xl_joints.excel.server CLSID` runs xlwings' COM server."""

import os
import sys
import threading

# xlwings imports each of these if it can, which takes seconds. Our functions pass plain values and need none.
_SLOW_IMPORTS = ("numpy", "pandas", "polars", "matplotlib", "PIL", "plotly")
_SECONDS_TO_WAIT = 10  # The DLL looks for the server ten times a second.


def serve(clsid: str) -> None:
    # Windows looks for programs and DLLs in the current folder, and could not delete it while we run.
    os.chdir(sys.prefix)
    hidden = [name for name in _SLOW_IMPORTS if name not in sys.modules]
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    from xlwings import com_server

    for name in hidden:
        del sys.modules[name]

    # An Excel that cannot reach us, as the Store's cannot, waits for two minutes unless we end.
    giving_up = threading.Timer(_SECONDS_TO_WAIT, os._exit, [1])

    class Reached(com_server.XLPython):
        def __init__(self) -> None:
            giving_up.cancel()

    setattr(com_server, "XLPython", Reached)  # noqa: B010
    giving_up.daemon = True
    giving_up.start()
    com_server.serve(clsid)  # type: ignore[no-untyped-call]


if __name__ == "__main__":
    serve(sys.argv[1])
