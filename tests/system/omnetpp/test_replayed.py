"""The launcher and the coupling, with a transcript of a real run in the place of OMNeT++."""
import pytest

from harness import TEST_BIN
from network.hosts import player
from omnetpp import lab

SURVEY = "".join(line for line in lab.TRANSCRIPT.read_text().splitlines(keepends=True)
                 if line.startswith("survey"))


class StandIn:
    """An installation whose opp_run plays a transcript."""

    def __init__(self, orrery, folder):
        self.orrery = orrery
        self.folder = folder
        for name in ("omnetpp/bin", "inet/bin", "inet/src"):
            (folder / name).mkdir(parents=True)
        (folder / "omnetpp/bin/opp_run").write_text(
            f'#!/bin/sh\nunset LSAN_OPTIONS\nexec "{TEST_BIN}/omnetpp-replay" "$@"\n')
        for program in ("omnetpp/bin/opp_run", "inet/bin/inet", "inet/src/libINET.so"):
            (folder / program).touch()
            (folder / program).chmod(0o755)
        (folder / "inet/.nedexclusions").write_text("inet.power.base\ninet.linklayer.ieee8021r\n")
        path = lab.copy_launcher(folder / "prefix", TEST_BIN / "omnetpp-replay")
        self.env = {"ORRERY_OMNETPP": str(folder / "omnetpp"), "ORRERY_INET": str(folder / "inet"),
                    "TRANSCRIPT": str(folder / "transcript"), "PATH": path}
        self.play(lab.TRANSCRIPT.read_text())

    def play(self, transcript):
        (self.folder / "transcript").write_text(transcript)

    def run(self, scenario, *arguments, **options):
        scenario["federates"]["lan"]["bridge"] = "omnetpp-copy"
        return self.orrery.run(scenario, *arguments, env=self.env, **options)

    def check(self, until="1ms", status=2, **lan):
        scenario = lab.plan(until, {"bridge": "omnetpp-copy", **lan}, a=player(), b=player())
        return self.orrery.check(scenario, env=self.env, status=status).stderr


@pytest.fixture
def stand_in(orrery, tmp_path):
    return StandIn(orrery, tmp_path / "with space")


def arguments_of(run):
    return [line[9:] for line in run.log("lan").splitlines() if line.startswith("argument ")]


@pytest.mark.parametrize("transport", ["auto", "zmq"])
def test_the_recorded_run_plays_again(stand_in, transport):
    lab.check_tour(stand_in.run(lab.tour(), "--set", f"transport={transport}"))


def test_the_steps_are_the_same_with_no_time_for_a_hop(stand_in):
    stand_in.play(lab.TRANSCRIPT.read_text().replace("survey node 626199", "survey node 0"))
    assert "survey node 0 a" in (stand_in.folder / "transcript").read_text()
    lab.check_tour(stand_in.run(lab.tour()))


def test_the_command_line(stand_in, private):
    stand_in.env["TMPDIR"] = str(private)
    run = stand_in.run(lab.tour(config="Chatty"))
    usual = arguments_of(run)
    assert {f"-l{stand_in.folder}/inet/src/libINET.so", f"-n{stand_in.folder}/inet/src",
            f"-f{lab.INI}", f"-n{lab.INI.parent}", "-xinet.power.base",
            '--**.ieee8021r.typename=""', "--**.vector-recording=false"} <= set(usual)
    assert any(word.startswith(f"--result-dir={private}/") for word in usual)
    assert "extends = Chatty\n*.a.eth.queue.packetCapacity = 3\n" in run.log("lan")

    settings = {"ned": "with space", "libraries": [lab.TRANSCRIPT], "results": "with space"}
    other = arguments_of(stand_in.run(lab.tour(**settings), "--seed", "2"))
    assert {f"-n{stand_in.folder}", f"-l{lab.TRANSCRIPT}",
            f'--output-scalar-file="{stand_in.folder}/lan.sca"'} <= set(other)
    assert not {f"-n{lab.INI.parent}", "--**.vector-recording=false"} & set(other)
    assert len({word for word in usual + other if word.startswith("--seed-set=")}) == 2


@pytest.mark.parametrize("ending, reason", [
    ("<!> Error: Out of cheese -- at t=0s\n", "OMNeT++: Out of cheese -- at t=0s"),
    ("", "OMNeT++ ended its simulation early; logs/lan.log says why")])
def test_an_early_end_fails_the_run(stand_in, ending, reason):
    stand_in.play(SURVEY + ending)
    assert reason in stand_in.run(lab.tour(), status=3).summary["reason"]


def test_an_error_in_the_model_is_shown_at_its_setting(stand_in):
    stand_in.play("<!> Error: Syntax error,\nat Lab.ned:3\n")
    error = stand_in.check()
    assert "scenario.yaml:7:11:" in error and "OMNeT++: Syntax error, at Lab.ned:3" in error


@pytest.mark.parametrize("variable, name", [("ORRERY_OMNETPP", "omnetpp"), ("ORRERY_INET", "inet")])
def test_each_is_found_by_setting_variable_or_path(stand_in, variable, name):
    stand_in.env[variable] = ""
    assert f"name its folder in the '{name}' setting or {variable}" in stand_in.check()
    stand_in.env["PATH"] += f":{stand_in.folder / name / 'bin'}"
    stand_in.check(status=0)
    stand_in.env[variable] = str(stand_in.folder)
    assert f"from {variable}, has no" in stand_in.check()
    stand_in.check(status=0, **{name: stand_in.folder / name})


def test_the_plugin_must_be_there_and_of_the_same_version(stand_in):
    plugin = stand_in.folder / "prefix" / lab.PLUGIN
    (plugin / "Version").write_text("omnetpp-6.1\n")
    (stand_in.folder / "omnetpp" / "Version").write_text("omnetpp-6.0.3\n")
    assert "is omnetpp-6.0.3, but Orrery's plug-in was built for omnetpp-6.1" in stand_in.check()
    (plugin / "orrery-omnetpp.so").unlink()
    assert "built without its plug-in" in stand_in.check()


def test_the_clock_must_be_fine_and_long_enough(stand_in):
    stand_in.check(until="9223372s", status=0)
    assert "clock ends at 9223372.036854775 s" in stand_in.check(until="9223373s")
    stand_in.play(SURVEY.replace("clock 1000000000000", "clock 1000000"))
    assert "simtime-resolution must be ns or finer" in stand_in.check()


@pytest.mark.parametrize("lan, complaint", [
    ({"ini": "absent.ini"}, "absent.ini"),
    ({"ini": "."}, "is a folder"),
    ({"ned": lab.INI}, "is not a folder"),
    ({"config": "A]\n[B"}, "only letters, digits"),
    ({"parameters": {"[Config X]": 1}}, "not a key of an ini file"),
    ({"parameters": {"*.x": "1\n*.y = 2"}}, "a value is one line"),
    ({"ports": {"a.eth1": "a"}}, "did you mean 'a.eth0'"),
    ({"ports": {"a.eth0": "b"}}, "'a.eth0' and 'b.eth0' both go to 'b'"),
    ({"ports": {"a.eth0": "spare[2]"}}, "unknown orrery.Node 'spare[2]'"),
    ({"confg": "Chatty"}, "did you mean 'config'"),
])
def test_bad_settings(stand_in, lan, complaint):
    assert complaint in stand_in.check(**lan)
