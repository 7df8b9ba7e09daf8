"""Tests in this folder see only an installed Folia, which has been moved since."""

import pytest
from driver import BUILD
from outsider import Outsider, succeed


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    first = tmp_path_factory.mktemp("installed") / "first"
    succeed("cmake", "--install", BUILD, "--prefix", first)
    return first.rename(first.with_name("moved here"))


@pytest.fixture
def user(prefix, tmp_path):
    return Outsider(prefix, tmp_path)
