import re
from pathlib import Path

import encoded_id
import pytest

HERE = Path(__file__).parent
SECRET = "000102030405060708090a0b0c0d0e0f"


@pytest.fixture
def catalog(monkeypatch):
    monkeypatch.setenv("ENCODED_ID_KEYS", SECRET)
    return encoded_id.load(HERE / "encoded-id.lock")


@pytest.fixture
def run_manual(catalog, monkeypatch):
    """Runs the manual's first example and then the one under a heading, and gives their variables."""
    monkeypatch.chdir(HERE)
    page = (HERE / "../../docs/python.md").read_text()
    examples = {
        section.partition("\n")[0]: re.findall(r"```python\n(.*?)```", section, re.DOTALL)
        for section in re.split(r"^#+ ", page, flags=re.MULTILINE)
    }

    def run(heading, **names):
        [first], [example] = examples["Python and Spark"], examples[heading]
        exec(first + example, names)
        return names

    return run
