import json

import pytest

from ekeland_post.bench import bench_figures
from ekeland_post.commands import main
from support import ekeland


@pytest.fixture(scope="module")
def report():
    return ekeland("bench", "--quick")


def test_bars_have_the_reported_rates_and_a_wrong_kernel_has_none(report, tmp_path):
    spoilt = json.loads(report)
    entries = [each for each in spoilt["measurements"] if each["kernel"] == "loss_and_gradient"]
    rates = [entry["gflops"] for entry in entries]
    entries[0].update(correct=False, gflops=None, best_seconds=None)
    paths = [tmp_path / "a.json", tmp_path / "b.json"]
    paths[0].write_text(report)
    paths[1].write_text(json.dumps(spoilt))

    panel = bench_figures(paths, None)["bench-networks"].axes[1]
    assert [bar.get_width() for bar in panel.patches] == pytest.approx([*rates, 0, *rates[1:]])
    assert [text.get_text() for text in panel.texts].count("wrong") == 1


def test_the_command_writes_its_charts_and_names_a_damaged_file(report, tmp_path, capsys):
    path = tmp_path / "a.json"
    path.write_text(report)
    assert main(["bench", str(path), "--output", str(tmp_path)]) == 0
    assert len(list(tmp_path.glob("bench-*.png"))) == 5
    path.write_text(report[:100])
    assert main(["bench", str(path)]) == 2
    assert "a.json is damaged" in capsys.readouterr().err
