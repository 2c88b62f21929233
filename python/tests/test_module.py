import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
import semvm
from semvm import Constraint, Version

EXAMPLES = Path(__file__).parents[2] / "examples"


def test_constraints_select_the_items_that_they_are_given():
    constraint = Constraint("~=1.4", dialect="pypi")
    assert constraint.matches("1.9.post1") and "2.0" not in constraint
    assert constraint.filter(iter(["1.3", "1.10", "latest", "1.4"])) == ["1.10", "1.4"]
    assert constraint.newest(["1.9", "1.10", "1.10.0", "2"]) == "1.10"
    assert constraint.newest([]) is None
    assert "~=1.4" in constraint.why_not("2.0")
    with pytest.raises(semvm.Error):
        constraint.filter(["latest"], strict=True)
    with pytest.raises(TypeError):
        constraint.filter("1.4")


def test_errors_have_positions_in_characters():
    with pytest.raises(ValueError) as caught:
        Constraint(">=1.0 é!")
    error = caught.value
    assert (error.kind, error.text[slice(*error.span)], error.column) == ("syntax", "é!", 7)
    with pytest.raises(semvm.Error) as caught:
        Constraint(">=1", "npm").matches(Version("1.0.post1", "pypi"))
    assert caught.value.kind == "order"


def test_versions_sort_and_hash_in_their_order():
    assert semvm.sort(["1:0.1", "1.0", "1.0~rc1"], "deb") == ["1.0~rc1", "1.0", "1:0.1"]
    assert Version("1.9") < Version("1.10") != "1.10"
    assert len({Version("1.0", "pypi"), Version("1", "pypi"), Version("1", "gem")}) == 2


def test_sets_translations_and_findings():
    wide, narrow = (Constraint(text, "npm").to_set() for text in ["^1.2", "~1.4"])
    assert narrow <= wide and wide.relation(narrow) == "superset" and not narrow - wide
    assert (wide - narrow).example() in wide & ~narrow
    assert str(Constraint("~> 1.2", "terraform").translate("npm").constraint) == "^1.2.0"
    assert not Constraint("^1", "npm").translate("vers").is_exact
    (finding,) = semvm.lint("name: app\nkubeVersion: '>=1.25'\n", path="Chart.yaml")
    assert (finding.line, finding.fix) == (2, ">=1.25-0")
    assert semvm.lint(">2 <1", "npm")[0].severity == "error"


def test_all_but_columns_can_be_pickled():
    constraint = Constraint("!=1.2.x", "blang", bug_compatible=True)
    either = Constraint("<1", "pypi").to_set() | ~Constraint("<2", "pypi").to_set()
    for value in [
        constraint,
        Version("1:2", "deb"),
        either,
        constraint.translate("npm"),
        semvm.lint(">2 <1"),
    ]:
        assert pickle.loads(pickle.dumps(value)) == value
    assert pickle.loads(pickle.dumps(semvm.Error("m", "syntax", "t", (0, 1)))).span == (0, 1)
    matcher = pickle.loads(pickle.dumps(semvm.Matcher(rules=[("A", "a.b", Constraint("vers:pypi/<2"))])))
    assert matcher.matches("A_B", "1") == [semvm.Hit("A", "2", None)]


def test_a_matcher_warns_of_what_it_leaves_out():
    record = {"id": "A", "affected": [{"package": {"ecosystem": "CRAN", "name": "a"}}]}
    with pytest.warns(UserWarning):
        assert "CRAN" in semvm.Matcher([json.dumps(record)]).omissions[0]


def test_the_command_is_installed_and_agrees_with_the_module():
    command = [Path(sys.executable).with_name("semvm"), "match", "--rules", EXAMPLES / "advisories.jsonl"]
    urls = (EXAMPLES / "inventory.txt").read_text()
    matcher = semvm.Matcher((EXAMPLES / "advisories.jsonl").read_text().splitlines())
    expected = "".join(f"{url}\t{hit.id}\n" for url in urls.split() for hit in matcher.matches(url))
    assert subprocess.check_output(command, input=urls, text=True) == expected != ""
    assert subprocess.run(command, input=b"").returncode == 1


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manual_runs(page):
    blocks = (EXAMPLES.parent / page).read_text().split("```python\n")[1:]
    assert blocks
    exec("".join(block.split("```")[0] for block in blocks), {})


def test_a_version_has_parts_and_a_next_one():
    version = semvm.Version("1.4.2-rc.1")
    assert (version.major, version.minor, version.patch, version.prerelease) == (1, 4, 2, "rc.1")
    assert str(version.bump("release")) == "1.4.2"
    assert str(semvm.Version("2.0b3", "pypi").bump("prerelease", "rc")) == "2.0rc0"
    assert semvm.Version("2.0b3", "pypi").prerelease == "b3"
    assert semvm.Version("1:1.0", "deb").compare("2.0") == 1
    assert str(semvm.Version.coerce("Python 3.12")) == "3.12.0"


def test_constraints_combine_widen_and_explain_themselves():
    caret = semvm.Constraint("^1.2", "npm")
    assert str(caret & semvm.Constraint("<1.8", "npm")) == ">=1.2.0 <1.8.0"
    assert str(caret.admit("2.1.0")) == "^1.2 || ^2.0"
    assert "every release from 1.2.0" in caret.explain()
    with pytest.raises(semvm.Error, match="no version matches"):
        caret & semvm.Constraint("^2", "npm")


def test_help_has_something_to_show():
    assert semvm.__version__.count(".") == 2
    for owner in (semvm.Version, semvm.Constraint, semvm.VersionSet, semvm.Matcher, semvm.Column):
        members = [member for name, member in vars(owner).items() if not name.startswith("_")]
        assert owner.__doc__ and all(member.__doc__ for member in members), owner
