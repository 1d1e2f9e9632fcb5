import pytest

from ekeland_post import commands, publish


@pytest.fixture
def draw(monkeypatch):
    """Runs the command, and returns its figures and tables by name in place of writing them."""

    def run(*arguments, status=0):
        made = {}
        monkeypatch.setattr(publish, "write", lambda it, stem, _: made.update({stem.name: it}))
        try:
            actual = commands.main(list(map(str, arguments)))
        except SystemExit as refusal:
            actual = refusal.code
        assert actual == status
        return made

    return run
