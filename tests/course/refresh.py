"""Run the lessons and save their outputs: `python run.py refresh [numbers]`.

What is saved is the same from run to run, and needs no kernel to be read.
"""

import os
import sys

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient

from tests.helpers import LESSONS

WIDGET = "application/vnd.jupyter.widget-view+json"
METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def this_python():
    """A kernel of the Python that is running, whatever others are installed."""
    return AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))


def refreshed(path):
    """The text of the notebook with new outputs."""
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(notebook, km=this_python(), timeout=300, record_timing=False, coalesce_streams=True)
    client.extra_arguments = ["--IPKernelApp.log_level=ERROR"]
    client.execute(cwd=path.parent, env=os.environ | {"ODSM_QUIET": "1"}, cleanup_kc=True)
    notebook.metadata = nbformat.from_dict(METADATA)  # this drops the widgets' state and the version of Python
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET, None)  # without a kernel it shows an error; the picture remains
    return nbformat.writes(notebook) + "\n"


def main(numbers):
    chosen = [path for path in LESSONS if not numbers or path.name[:2] in numbers]
    if len(chosen) < len(numbers):
        sys.exit("Name each lesson by its two digits, as in: python run.py refresh 02 12")
    for path in chosen:
        text = refreshed(path)
        changed = text != path.read_text("utf-8")
        if changed:
            path.write_text(text, "utf-8", newline="\n")
        print(f"{path.name}: {'refreshed' if changed else 'unchanged'}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
