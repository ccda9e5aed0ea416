"""The Modelica Reference FMUs, where ORRERY_REFERENCE_FMUS names them, and transcripts of runs with
them, anywhere. ORRERY_RECORD=1 writes the transcripts anew."""
import csv
import io
import os
from decimal import Decimal
from pathlib import Path

import pytest

from fmi.fmu_files import contents, pack_recorder, pack_tape, reference_fmu, scenario, with_inputs

TRANSCRIPTS = Path(__file__).parent / "transcripts"
S = 10**9


@pytest.mark.parametrize("model, until, settings", [
    ("BouncingBall", "3s", {}), ("Dahlquist", "10s", {}), ("VanDerPol", "20s", {}),
    ("Resource", "1s", {"step": "1s"})])
def test_the_published_result_is_matched_exactly(orrery, model, until, settings):
    fmu = reference_fmu(model)
    result = contents(fmu)[f"extra/org.fmi-standard.fmi-ls-ref/{model}_out.csv"].decode()
    header, *rows = csv.reader(io.StringIO(result))
    run = orrery.run(scenario(fmu, until, header[1:], **settings))
    for column, name in enumerate(header[1:], 1):
        published = [(round(Decimal(row[0]) * S), float(row[column])) for row in rows]
        assert run.signal(f"model.{name}") == published


def test_a_real_fmi_3_model_is_refused(orrery):
    run = orrery.check(scenario(reference_fmu("Dahlquist", "3.0")), status=2)
    assert "this FMU is for FMI 3.0" in run.stderr


def drop_the_ball(orrery, fmu):
    run = orrery.run(scenario(fmu, "1s", ["h", "v"], step="100ms", parameters={"e": 0.5}))
    heights, speeds = run.signal("model.h"), run.signal("model.v")
    for (time, height), (_, speed) in zip(heights[:5], speeds):
        assert height == pytest.approx(1 - 9.81 / 2 * (time / S)**2, abs=3e-3)
        assert speed == pytest.approx(-9.81 * time / S)
    assert max(height for _, height in heights[5:]) == pytest.approx(0.5**2, abs=0.01)
    return run


FED_THROUGH = [("Float64_continuous", 7, "Real"), ("Int32", 19, "Integer"),
               ("Boolean", 27, "Boolean"), ("String", 29, "String"),
               ("Enumeration", 33, "Enumeration")]


def feed_every_type_through(orrery, fmu):
    names = [name for name, _, _ in FED_THROUGH]
    base = scenario(fmu, "2s", [f"{name}_output" for name in names], step="1s")
    table = ",".join(["time"] + [f"{name}_input" for name in names])
    table += "\n0,0.1,-7,true,Grüße,2\n1,2.5,2147483647,false,bye,1\n"
    run = orrery.run(with_inputs(base, orrery.folder, table))
    truth = {"true": True, "1": True, "false": False, "0": False}.get
    outputs = [[value for _, value in run.signal(f"model.{name}_output", convert)]
               for name, convert in zip(names, [float, int, truth, str, int])]
    assert outputs == [[0, 0.1, 2.5], [0, -7, 2**31 - 1], [False, True, False],
                       ["Set me!", "Grüße", "bye"], [1, 2, 1]]
    return run


EXPERIMENTS = {
    "BouncingBall": (drop_the_ball, [("h", 1, "Real", "output"), ("v", 3, "Real", "output"),
                                     ("e", 6, "Real", "parameter")]),
    "Feedthrough": (feed_every_type_through, [
        (f"{name}_{causality}", reference + offset, kind, causality)
        for name, reference, kind in FED_THROUGH
        for offset, causality in enumerate(["input", "output"])])}


@pytest.mark.parametrize("model", EXPERIMENTS)
def test_the_transcript_is_that_of_the_real_fmu(orrery, model):
    experiment, _ = EXPERIMENTS[model]
    run = experiment(orrery, pack_recorder(orrery.folder / "real.fmu", reference_fmu(model)))
    recorded = "".join(line.removeprefix("recorded: ") for line in run.log("model").splitlines(True)
                       if line.startswith("recorded: "))
    if os.environ.get("ORRERY_RECORD"):
        (TRANSCRIPTS / f"{model}.txt").write_text(recorded)
    assert recorded == (TRANSCRIPTS / f"{model}.txt").read_text()


@pytest.mark.parametrize("model", EXPERIMENTS)
def test_the_bridge_makes_the_recorded_calls(orrery, model):
    experiment, variables = EXPERIMENTS[model]
    transcript = (TRANSCRIPTS / f"{model}.txt").read_text().splitlines()
    run = experiment(orrery, pack_tape(orrery.folder / "tape.fmu", variables, transcript))
    assert "tape: played to the end" in run.log("model")
