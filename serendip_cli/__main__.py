"""The process: signals, streams and exit status."""

import errno
import gc
import os
import signal
import sys


def _prepare() -> None:
    from .cli import streams

    streams.prepare()
    # Unwind on these too, so that a half-written output is removed and a child is ended.
    for name in ("SIGTERM", "SIGHUP", "SIGQUIT", "SIGBREAK"):
        stop = getattr(signal, name, None)
        if stop and signal.getsignal(stop) != signal.SIG_IGN:  # as under nohup
            signal.signal(stop, lambda number, _: sys.exit(128 + number))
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
        cause = "standard output is closed" if error.errno == errno.EBADF else error.strerror
        print(f"Error: cannot write the output: {cause or error}", file=sys.stderr)
        os._exit(2)  # Python would try to flush again, and print a second message
    except Exception:  # with SERENDIP_TRACEBACK, or from a broken installation
        sys.excepthook(*sys.exc_info())
        sys.exit(2)
    finally:
        gc.freeze()  # or the interpreter scans everything once more as it ends


if __name__ == "__main__":
    main()
