import pytest

from tests.engine.isis import master_writer


@pytest.fixture(autouse=True)
def database(tmp_path, write):
    write("db/sea.fst", "30 1 v30\n20 4 v20\n")
    write("db/sea.stw", "PART\n")
    master_writer.write(tmp_path / "db/sea.mst", master_writer.books(2))


def test_the_keys_come_from_the_files_beside_the_database(facit):
    run = facit("isis", "keys", "db/sea.mst", "--mfn", 2)
    assert [line.split("\t") for line in run.out.splitlines()] == [
        ["2", "20", "1", "1", "TIDES"],
        ["2", "30", "1", "1", "LEITH"],
        ["2", "30", "1", "2", "EBB"],
        ["2", "30", "1", "3", "FLOW"],
    ]


@pytest.mark.parametrize(
    ("options", "keys"),
    [
        (["--fst", "5 4 v20"], ["TIDES", "PART"]),
        (["--fst", "5 4 v20", "--stopwords", "own.txt"], ["PART"]),
        (["--fst", "5 4 v20", "--stopwords", "sea.stw"], ["TIDES"]),
        (["--fst", "@other.fst"], ["LEITH"]),
        (["--fst", "other.fst"], ["LEITH"]),
        (["--stopwords", ""], ["TIDES", "PART", "LEITH", "EBB", "FLOW"]),
    ],
)
def test_another_table_and_other_stop_words_can_be_named(facit, write, options, keys):
    write("own.txt", "tides")
    write("other.fst", "1 0 v30^a")
    run = facit("isis", "keys", "db/sea", "--mfn", 1, *options)
    assert [line.split("\t")[-1] for line in run.out.splitlines()] == keys


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--fst", "5 9 v20"], ":1:3: ERR-5050"),
        (["--fst", "@lost.fst"], "lost.fst"),
        (["--stopwords", "lost.stw"], "lost.stw"),
        (["--mfn", 3], "no record 3"),
    ],
)
def test_what_cannot_be_done_is_said(facit, options, said):
    run = facit("isis", "keys", "db/sea.mst", *options)
    assert (run.status, run.out) == (1, "")
    assert said in run.err
