"""The process: signals, streams and exit status."""

import gc
import io
import os
import signal
import sys


def _prepare() -> None:
    if hasattr(signal, "SIGPIPE"):  # end quietly when the reader has gone, as other filters do
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    # Unwind on a plain kill too, so that a half-written output is removed.
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    if hasattr(sys, "set_int_max_str_digits"):  # the readers have a limit of their own
        sys.set_int_max_str_digits(0)
    # Forms hold no reference cycles, and scanning millions of them makes the time superlinear.
    gc.disable()


def main() -> None:
    try:
        _prepare()
        from .cli.main import serendip

        try:
            serendip(prog_name="serendip")
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as error:
        print(f"Error: cannot write the output: {error.strerror or error}", file=sys.stderr)
        os._exit(2)  # Python would try to flush again, and print a second message
    except Exception:  # with SERENDIP_TRACEBACK, or from a broken installation
        sys.excepthook(*sys.exc_info())
        sys.exit(2)
    finally:
        gc.freeze()  # or the interpreter scans everything once more as it ends


if __name__ == "__main__":
    main()
