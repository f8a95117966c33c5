"""Describes the machine and the tools, for docs/performance.md."""

import os
import platform
import re
from importlib import metadata
from pathlib import Path

from commands import output_of
from native_parts import PEERS


def describe_machine() -> str:
    processor = dict(re.findall(r"^(.+?)\s*: (.+)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE))
    model = processor.get("model name", platform.machine())
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    virtual = " of a virtual machine" if "hypervisor" in processor.get("flags", "") else ""
    system = platform.freedesktop_os_release()["PRETTY_NAME"]
    rust = output_of("rustc", "--version").split()[1]
    compiler = os.environ.get("CXX", "g++")
    installed = {each.name.lower(): each.version for each in metadata.distributions()}
    peers = ", ".join(f"{peer} {installed[peer.lower()]}" for peer in PEERS if peer.lower() in installed)
    return (
        f"{model}, {os.cpu_count()} cores{virtual}, {memory:.0f} GiB; {system}; "
        f"Rust {rust}, {compiler} {output_of(compiler, '-dumpversion').strip()}, "
        f"Python {platform.python_version()}; {peers or 'no peers'}."
    )
