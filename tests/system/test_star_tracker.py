"""The tracker where there is no binary. Binaries need LORENE, and have tests of their own."""

from driver import example


def test_one_star_counts_as_merged(folia):
    settings = {
        "grid": {"extent": 12.8, "spacing": 1.6, "symmetry": "bitant"},
        "time.end": 0.5,
        "analysis": [{"plugin": "star_tracker"}],
        "output": {},
    }
    output = folia.run(example("tov"), settings)
    series = output.series()
    assert "single core at t = 0" in output.log
    assert len(series["/binary/separation"]) > 1
    assert not series["/binary/separation"][:, 1].any()
    assert all(abs(series[f"/star_1/{axis}"][:, 1]).max() < 1e-10 for axis in "xyz")


def test_a_vacuum_is_refused(folia):
    description = example("bench_vacuum") | {"analysis": [{"plugin": "star_tracker"}]}
    result = folia("check", folia.write(description))
    assert result.returncode == 2
    assert "star_tracker" in result.stderr
