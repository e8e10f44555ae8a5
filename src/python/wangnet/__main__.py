"""The `wangnet` command."""

import signal
import sys

from wangnet._native import run_command


def main() -> int:
    """Run the command on this process's arguments, and return its exit code."""
    # Python's own handler would hold Ctrl-C back until the command had ended.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run_command(["wangnet", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
