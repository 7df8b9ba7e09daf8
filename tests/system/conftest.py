"""Tests in this folder drive the built executable as a user would."""

import pytest
from driver import Folia


@pytest.fixture
def folia(tmp_path):
    return Folia(tmp_path)
