from support import ODD_NAME, column, csv_rows, summary


def test_error_table_in_three_formats(draw, minimax):
    text = draw("table", minimax)["table"].as_text()
    outputs, rows = summary(minimax)["outputs"], csv_rows(text["csv"])
    assert column(rows, "Time") == [0, 0.05, 0.1, 0.15]
    assert rows[0]["Functional"] == ""
    assert column(rows[1:], "Functional") == column(outputs[1:], "functional")
    headings = {"MSE": "mse", "Largest error": "max_error", "Relative error": "relative_error"}
    for heading, key in headings.items():
        assert column(rows, heading) == column(outputs, key)
    cells = [
        f"{x:.3e}" for x in (outputs[0]["mse"] ** 0.5, *map(outputs[0].get, headings.values()))
    ]
    assert text["md"].splitlines()[2] == f"| 0 | – | {' | '.join(cells)} |"
    assert text["tex"].splitlines()[4] == rf"0 & --- & {' & '.join(cells)} \\"


def test_comparison_has_a_column_for_each_run(draw, minimax, ball, rod):
    text = draw("compare", minimax, ball, rod)["compare"].as_text()
    rows = {row["Run"]: row for row in csv_rows(text["csv"])}
    assert list(rows["Time"].values()) == ["Time", "0.15", "0.1", "1"]
    assert float(rows["MSE"]["minimax"]) == summary(minimax)["outputs"][-1]["mse"]
    assert float(rows["Error bound"][ODD_NAME]) == summary(ball)["outputs"][-1]["error_bound"]
    assert rows["MSE"][ODD_NAME] == rows["Error bound"]["minimax"] == ""
    assert rows["Wall seconds"]["rod"] == f"{summary(rod)['wall_seconds']:.2f}"
    assert text["md"].startswith(r"| Run | minimax | \_a\$^\&{b\$ | rod |")
    assert r"Run & minimax & \_a\$\textasciicircum{}\&\{b\$ & rod \\" in text["tex"]


def test_runs_of_one_name_are_told_apart(draw, minimax, copy):
    twin = copy.rename(copy.with_name(minimax.name))
    assert draw("compare", minimax, twin)["compare"].rows[0] == ["Run", str(minimax), str(twin)]
    labelled = draw("compare", minimax, twin, "--label", "60", "--label", "100")
    assert labelled["compare"].rows[0] == ["Run", "60", "100"]
