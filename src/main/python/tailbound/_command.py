"""The `tailbound` command: the jar's command line, on the Spark that pyspark carries."""

import os
import subprocess
import sys
from typing import NoReturn

from tailbound._errors import InputError
from tailbound._java import java_command

_BAD_INPUT = 2


def main() -> NoReturn:
    try:
        command = [*java_command("io.tailbound.cli.Main"), *sys.argv[1:]]
    except InputError as error:
        print(f"tailbound: {error}", file=sys.stderr)
        sys.exit(_BAD_INPUT)
    if os.name == "nt":  # Windows has no true exec, and would lose the exit code.
        sys.exit(subprocess.call(command))
    os.environ.setdefault("SPARK_LOCAL_IP", "127.0.0.1")
    os.execv(command[0], command)
