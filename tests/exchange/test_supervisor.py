import subprocess
import sys

from tests.support.installation import ROOT

# Once the supervisor is waiting, a stop signal comes before every line that runs, whoever's it is.
_SIGNALLED = """
import signal, sys
from apps.exchange.operations import supervisor

def trace(frame, event, argument):
    signal.raise_signal(signal.SIGTERM)
    return trace

supervisor._answers = lambda url: True
supervisor.run(
    {"child": [sys.executable, "-c", "import time; time.sleep(90)"]},
    health_url="",
    when_ready=lambda: sys.settrace(trace),
)
sys.settrace(None)
print("Stopped.")
"""


def test_stop_signals_at_any_moment_stop_it():
    done = subprocess.run(
        [sys.executable, "-c", _SIGNALLED], cwd=ROOT, capture_output=True, text=True, timeout=80
    )
    assert done.stdout == "Stopped.\n", done.stderr
