"""The build hook that compiles the jar and puts it in the wheel."""

import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BuildJar(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        maven = shutil.which("mvn")
        if maven is None:
            raise SystemExit(
                "Maven was not found, and it builds tailbound's jar. "
                "Install Maven and a JDK 17 or 21, or install a wheel that is already built."
            )
        command = [maven, "--batch-mode", "--quiet", "-Dmaven.test.skip=true", "package"]
        # So short a build is over before the optimising compiler could repay its cost.
        quick = {"MAVEN_OPTS": f"-XX:TieredStopAtLevel=1 {os.environ.get('MAVEN_OPTS', '')}"}
        subprocess.run(command, cwd=self.root, env=os.environ | quick, check=True)
        if version != "editable":  # An editable install finds these in the checkout.
            shipped = ("target/tailbound.jar", "conf/jvm.options", "conf/launcher.options")
            for file in map(Path, shipped):
                build_data["force_include"][str(self.root / file)] = f"tailbound/{file.name}"
