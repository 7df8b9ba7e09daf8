import re

import pytest
from folia_tools.campaign.local import share_cores
from folia_tools.campaign.names import folder_name, sweep_name
from folia_tools.campaign.slurm import seconds_in


@pytest.mark.parametrize(
    ("settings", "name"),
    [
        ({"formulation.plugin": "z4c", "damping.kappa1": 0.02}, "z4c_kappa1-0.02"),
        ({"grid.spacing": 2.0, "time.end": "7.1 ms"}, "spacing-2_end-7.1ms"),
        ({"grid.refinement.0.radii": [40, 20], "grid.extent.2": 8}, "radii-40-20_extent-8"),
        ({"damping": {"plugin": "constant"}, "a.b": None}, "damping-constant_b-null"),
    ],
)
def test_a_sweep_gives_readable_folders(settings, name):
    assert folder_name(sweep_name(settings)) == name


def test_every_name_gets_a_plain_folder_of_its_own():
    names = ["..", ".", "../up", "/up", "up", "-up", ".up", "u p", "u/p", "é", "è", "$(up)", "logs"]
    names += ["Results.csv", "x" * 300, "x" * 301]
    folders = [folder_name(name) for name in names]
    assert len(set(folders)) == len(names)
    assert all(re.fullmatch(r"[A-Za-z0-9][\w.+-]{0,99}", folder, re.ASCII) for folder in folders)
    assert not {"logs", "Results.csv"} & set(folders)


@pytest.mark.parametrize(
    ("cores", "runs", "ranks", "jobs", "threads", "expected"),
    [
        (16, 40, 1, 0, 0, (16, 1)),
        (16, 5, 1, 0, 0, (5, 3)),
        (16, 40, 4, 2, 0, (2, 2)),
        (16, 40, 2, 99, 4, (2, 4)),
        (2, 3, 4, 0, 0, (1, 1)),
        (2, 0, 1, 0, 0, (1, 2)),
    ],
)
def test_jobs_and_threads_fit_the_cores(cores, runs, ranks, jobs, threads, expected):
    assert share_cores(cores, runs, ranks, jobs, threads) == expected


def test_time_left_as_squeue_prints_it():
    texts = ["0:59\n", "12:00:01", "2-03:04:05", "UNLIMITED", "INVALID", ""]
    assert list(map(seconds_in, texts)) == [59, 43201, 183845, None, None, None]
