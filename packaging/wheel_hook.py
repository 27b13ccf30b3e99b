"""Puts the machine code of the inner loops in the wheel, so that no first start waits for it."""

import shutil
import subprocess
import sys
import tempfile
from importlib.metadata import version as version_of

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

_FOR_THE_WINDOW = "pyside6", "pyqtgraph", "qtawesome", "pypdfium2"


class CompileHook(BuildHookInterface):
    def dependencies(self):
        needed = self.metadata.core.dependencies
        return [each for each in needed if not each.lower().startswith(_FOR_THE_WINDOW)]

    def initialize(self, version, build_data):
        self._folder = tempfile.mkdtemp()
        command = sys.executable, "-m", "tmstudio", "compile", "-o", self._folder
        if subprocess.run(command, cwd=self.root).returncode:
            self.app.display_warning("No machine code was made: it will be compiled on first use.")
        elif version != "editable":  # which reads the code from the checkout
            build_data["force_include"][self._folder] = "tmstudio/machine_code"
            python = "{}.{}".format(*sys.version_info)
            build_data["dependencies"].append(  # the code fits no other release of Numba
                f"numba=={version_of('numba')}; "
                f"python_version == '{python}' and sys_platform == '{sys.platform}'"
            )

    def finalize(self, version, build_data, artifact_path):
        shutil.rmtree(self._folder)
