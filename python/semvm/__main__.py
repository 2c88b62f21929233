"""The command."""

import signal
import sys

from ._semvm import run


def main() -> None:
    # Python would handle Ctrl-C only once the command had returned.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(run(["semvm", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
