"""One Ctrl-C or SIGTERM ends a run, shows what was finished and leaves no process behind."""

import json
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from slow_cases import slow_after

STUCK = "bad_rules.py:stuck_in_c"
TABLE = "table --axiom direct-winners --axiom clones --engine enumerate --max-parties 2 --json"


@pytest.mark.parametrize(
    ("rule", "number", "status"),
    [(STUCK, signal.SIGINT, 130), ("bad_rules.py:ignores_signals", signal.SIGTERM, 143)],
)
def test_an_interrupted_table_prints_and_saves_its_cells(start, stuck, until, rule, number, status):
    process = start(f"{TABLE} --rule {rule} --rule do --jobs 1 --save kept --expect holds")
    until(stuck)
    process.send_signal(number)
    ended, output, errors = process.finish()
    cells = [(cell["verdict"], cell["stopped"]) for cell in json.loads(output)["cells"]]
    assert (ended, errors) == (status, "")
    assert cells == [("undecided", "interrupted")] * 3 + [("violated", "finished")]
    assert json.loads(output)["cells"][2]["scope"] == {"parties": 1, "voters": 4}
    assert Path("kept/do--clones.json").exists()
    until(lambda: not stuck())


@pytest.mark.parametrize(
    ("command", "shown"),
    slow_after(
        1,
        [
            (f"elect example --threshold 5% --rule gp --rule {STUCK}", '"gp"'),
            (f"experiment example --only lengths --only noise --rule {STUCK}", '"lengths"'),
            (f"check --rule {STUCK} --election example --threshold 5%", '"interrupted"'),
            (f"compare --rule do --rule {STUCK} --engine enumerate", '"interrupted"'),
            (
                f"frequency --rule {STUCK} --axiom direct-winners --parties 2 --voters 2 "
                "--threshold 1",
                '"interrupted"',
            ),
        ],
    ),
)
def test_other_interrupted_commands_print_what_they_have(start, stuck, until, command, shown):
    process = start(f"{command} --json")
    until(stuck)
    process.send_signal(signal.SIGINT)
    status, output, errors = process.finish()
    assert (status, shown in output, "Traceback" in errors, stuck()) == (130, True, False, [])


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a thread watches, and C blocks it")
def test_a_worker_dies_with_a_supervisor_that_is_killed(start, stuck, until):
    process = start(f"{TABLE} --rule {STUCK}")
    until(stuck)
    process.kill()
    until(lambda: not stuck())


def test_a_signal_ends_the_wait_for_a_silent_scheduler(start):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        process = start(f"{TABLE} --scheduler tcp://127.0.0.1:{silent.getsockname()[1]}")
        with silent.accept()[0]:
            process.send_signal(signal.SIGTERM)
            assert process.finish() == (143, "", "Interrupted.\n")


def test_a_destructor_does_not_swallow_a_signal():
    script = """
import signal, time
from axiomatics.supervision import interrupts

class Swallows:
    def __del__(self):
        signal.raise_signal(signal.SIGTERM)

interrupts.install_handlers()
with interrupts.deferred() as has_come:
    Swallows()
    print(has_come())
try:
    Swallows()
    for _ in range(6000):
        time.sleep(0.01)
except KeyboardInterrupt:
    print(interrupts.exit_status())
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.stdout.split(), done.stderr) == (["True", "143"], "")


def test_an_audit_shows_the_claims_that_it_has_checked(run, monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr("axiomatics.paper.searches.search", interrupt)
    monkeypatch.setattr("axiomatics.paper.audit.select_claims", lambda _: claims)
    from axiomatics.paper.audit import CLAIMS

    claims = [next(c for c in CLAIMS if word in c.id) for word in ("example", "gp/monotonicity")]
    result = run("audit", "--json", "--output", "audit.json")
    assert (result.exit_code, Path("audit.json").exists()) == (130, False)
    assert result.stdout.count("The audit was interrupted.") == 1
