"""What `folia new-plugin` refuses. tests/outside builds and runs what it writes."""

import pytest


@pytest.mark.parametrize(
    ("kind", "name", "cause"),
    [
        ("dampng", "mine", 'did you mean "damping"?'),
        ("eos", "", "starts with a letter"),
        ("eos", "../mine", "starts with a letter"),
        ("eos", 'a")b', "starts with a letter"),
        ("eos", "2fast", "starts with a letter"),
        ("eos", "test", "CMake reserves"),
        ("eos", "ideal_gas", "Folia has a plugin of that name"),
    ],
)
def test_a_bad_kind_or_name_writes_nothing(folia, kind, name, cause):
    result = folia("new-plugin", kind, name)
    assert result.returncode == 2
    assert cause in result.stderr
    assert not list(folia.folder.iterdir())


def test_an_existing_project_is_left_alone(folia):
    assert folia("new-plugin", "damping", "mine").returncode == 0
    source = folia.folder / "mine" / "mine.cpp"
    assert len(source.read_text().splitlines()) < 40
    source.write_text("my work")
    assert folia("new-plugin", "damping", "mine").returncode == 2
    assert source.read_text() == "my work"
