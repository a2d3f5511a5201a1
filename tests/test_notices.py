"""Every error, warning and task has a code, and words in both languages."""

import ast
import pickle
from importlib import import_module
from pathlib import Path
from string import Formatter

import pytest

import fleetlife
from building import command, strict_json
from fleetlife.core.errors import InputError, naming, suggest
from fleetlife.core.messages import cautions, common, cost_growth, source
from fleetlife.core.notices import VERBATIM, Message, Notice, catalogue, fields_of
from fleetlife.results.folder import json_of
from fleetlife.results.upgrade import notice_of_sentence

PACKAGE = Path(fleetlife.__file__).parent
TREES = {file.relative_to(PACKAGE): ast.parse(file.read_text("utf-8")) for file in PACKAGE.rglob("*.py")}


def message_uses(tree):
    """(node, message) for each `module.NAME` in a file that is a message."""
    modules = {
        alias.asname or alias.name: import_module(f"{node.module}.{alias.name}")
        for node in ast.walk(tree)
        if isinstance(node, ast.ImportFrom) and node.module == "fleetlife.core.messages"
        for alias in node.names
    }
    for node in ast.walk(tree):
        if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Name) and node.value.id in modules:
            found = getattr(modules[node.value.id], node.attr, None)
            if isinstance(found, Message):
                yield node, found


def test_every_code_is_worded_in_both_languages():
    for code, message in catalogue().items():
        assert message.english.strip() and message.spanish.strip(), code
        assert fields_of(message.english) == fields_of(message.spanish), code
        words = " ".join(literal for literal, *_ in Formatter().parse(message.english)).split()
        if sum(word.isalpha() for word in words) > 2:
            assert message.english != message.spanish, code
        values = dict.fromkeys(fields_of(message.english), 2)
        for _, name, spec, _ in Formatter().parse(message.english):
            if spec and any(map(str.isspace, spec)) and "|" not in spec:
                values[name] = ["a", "b"]
        assert message(**values).text("en") and message(**values).text("es")


def test_every_call_gives_the_values_that_its_wording_needs():
    calls = 0
    for file, tree in TREES.items():
        messages = dict(message_uses(tree))
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and node.func in messages and all(word.arg for word in node.keywords):
                calls += 1
                assert not node.args, f"{file}:{node.lineno}"
                given = {word.arg for word in node.keywords}
                assert given >= fields_of(messages[node.func].english), f"{file}:{node.lineno}"
    assert calls > 300


def test_no_error_is_raised_with_bare_words_and_no_code_reads_an_errors_words():
    for file, tree in TREES.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and ast.unparse(node.func) in ("InputError", "refuse"):
                assert not isinstance(node.args[0], ast.Constant | ast.JoinedStr), f"{file}:{node.lineno}"
            if isinstance(node, ast.Compare):
                assert " in str(error" not in ast.unparse(node), f"{file}:{node.lineno}"


def test_every_message_is_used():
    used = {node.attr for tree in TREES.values() for node in ast.walk(tree) if isinstance(node, ast.Attribute)}
    used |= {node.name for tree in TREES.values() for node in ast.walk(tree) if isinstance(node, ast.alias)}
    for file in (file for file in TREES if file.parts[:2] == ("core", "messages")):
        module = import_module(".".join(("fleetlife", *file.with_suffix("").parts)))
        assert {name for name, value in vars(module).items() if isinstance(value, Message)} - used == set()


def test_an_error_follows_the_language(tmp_path):
    done = command("life", "pump", "--set", "assets.pump.prize=1", "--lang=es", cwd=tmp_path)
    assert done.returncode == 2
    assert done.stderr == "Error: pump: assets.pump.prize: clave desconocida. ¿Quiso decir «price»?\n"


def test_a_notice_takes_each_languages_marks_and_survives_json():
    notice = cautions.NEGATIVE_COSTS(share=0.123).at("file", "key").followed_by(suggest("pmup", ["pump"]))
    assert notice.text().startswith("file: key: 12.3% of this normal's")
    assert notice.text("es").startswith("file: key: el 12,3 % de los valores")
    assert notice.text("es").endswith("¿Quiso decir «pump»?")
    nested = common.NOT_A_CHOICE(value="{x}", hint=suggest("x", ["a", "b"]))
    assert nested.text("es") == "no puede ser «{x}». Elija entre: a, b."
    for each in (notice, nested):
        assert Notice.from_data(strict_json(json_of(each.to_data()))) == each


def test_a_notice_of_a_later_version_keeps_its_english():
    data = cautions.UNUSED_SPARE().to_data() | {"code": "not_yet_invented", "text": "Something new."}
    assert Notice.from_data(data).text("es") == "Something new."


def test_a_warning_that_was_saved_as_a_sentence_is_known_again():
    notice = cautions.INPUT_TRUNCATED(percent=2.5, low=1200.5, high=3000).at("uncertainty.a")
    assert notice_of_sentence(notice.text()) == notice
    left_out = notice_of_sentence("log.csv: left out 1 row (row 4): it repeats the header.")
    assert "row" not in left_out.text("es") and "header" not in left_out.text("es")
    assert notice_of_sentence("Never said: by us.") == VERBATIM(text="Never said: by us.")


def test_an_error_keeps_its_notices_when_it_is_named_or_sent_to_another_process():
    with pytest.raises(InputError) as caught, naming("file"), naming("file"):
        raise InputError(common.NOT_TEXT(), common.NO_CHOICES().at("key"))
    error = pickle.loads(pickle.dumps(caught.value))
    assert error.has(common.NOT_TEXT)
    assert error.text("es").endswith("como UTF-8.\nfile: key: No hay ninguno.")
    assert str(error) == error.args[0] == error.text()
    assert str(InputError("A user's own words")) == "A user's own words"


def test_a_warning_can_be_told_without_what_to_type():
    notice = source.FROM_THE_FIT(caveat=cost_growth.MAY_BE_INFLATION().at("a --b. c"))
    assert notice.text(flags=False).endswith(
        "a --b. c: Costs are in the money of their day, so some of their growth with age may be inflation."
    )
    assert "--inflation" in notice.text("es") and "--inflation" not in notice.text("es", flags=False)
    for message in (message for message in catalogue().values() if message.weight == "warning"):
        told = message(**dict.fromkeys(fields_of(message.english), "X") | {"option": "--option"})
        for lang in ("en", "es"):
            _, *later = told.text(lang, flags=False).split(". ")
            assert "--" not in " ".join(later), message.code
        assert (told.text(flags=False) == told.text()) == (told.text("es", flags=False) == told.text("es")), (
            message.code
        )
