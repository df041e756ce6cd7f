"""The analyser's process gives what the caller's own thread would."""

import json

import pytest

from ductnoise.engine import UnknownCase, calculate
from ductnoise.engine.apart import Question
from ductnoise.engine.time_limit import OutOfTime, time_limit
from ductnoise.files.apart import Child, ParserCrashed
from projects.api.analyser import Analyser
from tests.engine.builders import design, fan, terminal

QUESTION = Question(design(fan(), terminal()), receiver="office", language="ja", units="us")


@pytest.fixture
def analyser():
    analyser = Analyser()
    analyser.start()
    yield analyser
    analyser.stop()


def test_its_process_answers_and_refuses_as_the_engine_does(analyser, monkeypatch):
    expected = calculate(QUESTION.design).analysis("office", "ja", "us")
    monkeypatch.delattr(Question, "answer")  # so that only the other process can answer
    assert json.loads(analyser.answer(QUESTION)) == expected
    with pytest.raises(UnknownCase):
        analyser.answer(QUESTION._replace(case="night"))
    with pytest.raises(OutOfTime), time_limit(0):
        analyser.answer(QUESTION)
    assert json.loads(analyser.answer(QUESTION)) == expected


def test_a_process_that_dies_costs_no_answer(analyser, monkeypatch):
    def crash(*_arguments, **_limits):
        raise ParserCrashed

    monkeypatch.setattr(Child, "call", crash)
    assert json.loads(analyser.answer(QUESTION)) == calculate(QUESTION.design).analysis("office", "ja", "us")
