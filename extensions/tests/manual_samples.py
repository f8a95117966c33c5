"""Runs the SQL samples of a page of the manual."""

import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SAMPLE = re.compile(r"^```sql\n(.*?)^```\n(?:\n```output\n(.*?)^```\n)?", re.MULTILINE | re.DOTALL)


def check_page(name: str, shell: list[str]) -> None:
    """Feeds each sample to `shell`, which must print the output under it, or else nothing."""
    samples = SAMPLE.findall((ROOT / "docs" / name).read_text())
    assert samples, f"{name} has no samples"
    for sql, shown in samples:
        done = subprocess.run(shell, input=sql, capture_output=True, text=True, timeout=120, check=False)
        printed = [line.rstrip() for line in (done.stderr + done.stdout).splitlines() if line]
        assert printed == [line for line in shown.splitlines() if line], "\n".join([name, sql, *printed])
        assert done.returncode == 0
