import pytest

from app.cli.main import main


@pytest.fixture
def facit(capsys):
    """Runs a command that must succeed, and gives what it printed and its messages."""

    def facit(*words):
        status = main([str(word) for word in words])
        printed = capsys.readouterr()
        assert status == 0, printed.err
        return printed

    return facit
