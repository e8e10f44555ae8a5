"""Memory, threads, signals, the command and the stubs."""

import json
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import wangnet

COMMAND = Path(sys.executable).with_name("wangnet")


def python(*arguments, **options):
    return subprocess.run([sys.executable, *arguments], check=True, timeout=300, **options)


@pytest.mark.parametrize("dtype", ["f4", "f8"])
def test_floats_are_not_copied(dtype):
    script = f"""
import resource, numpy as np, wangnet
peak = lambda: 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
costs = np.random.default_rng(0).random((8000, 1200), "{dtype}")
square, before = costs.reshape(-1)[: 2000 * 2000].reshape(2000, 2000), peak()
for view in [square[:1200, :1200], square[:1200, :1200].T, costs, costs.T, costs[::2, ::4]]:
    wangnet.linear_sum_assignment(view, True)
    assert peak() - before < view.nbytes / 2 + 2**20, view.strides
    before = peak()
"""
    python("-c", script)


@pytest.mark.parametrize(
    "call",
    [
        "linear_sum_assignment(products)",
        "lapjv(products)",
        "linear_sum_assignment_batch([products[:1], products, products], threads=2)",
        "solve_tour(np.random.default_rng(0).random((200, 2)), routes=10**9)",
    ],
)
def test_long_work_lets_threads_run_and_ends_at_ctrl_c(call):
    # Only another thread sends the signal, and the work would take over ten seconds of CPU time.
    # Python sets no handler if it starts with the signal ignored, as a background job does.
    script = f"""
import os, signal, threading, time, numpy as np, wangnet
signal.signal(signal.SIGINT, signal.default_int_handler)
products = np.outer(*[np.arange(9000, dtype="f4")] * 2) if "products" in {call!r} else None
threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
start = time.process_time()
try:
    wangnet.{call}
except KeyboardInterrupt:
    assert time.process_time() - start < 5
    print("interrupted")
"""
    assert python("-c", script, stdout=subprocess.PIPE).stdout == b"interrupted\n"


def test_a_forked_child_does_not_wait_for_its_parents_threads():
    # So many cities are swept by several threads.
    script = """
import os, signal, numpy as np, wangnet
points = np.random.default_rng(0).random((1500, 2))
solve = lambda: wangnet.solve_tour(points, iterations=1, polish="none", time_limit=0).tour
expected = solve()
if os.fork() == 0:
    signal.alarm(120)
    os._exit(solve() != expected)
assert os.wait()[1] == 0
"""
    python("-c", script, env=os.environ | {"RAYON_NUM_THREADS": "2"})


def test_threads_and_forked_children_solve_on_their_own():
    stack = np.random.default_rng(0).random((6, 150, 150))
    expected, found = wangnet.linear_sum_assignment_batch(stack), {}

    def solve(place):
        found[place] = wangnet.linear_sum_assignment(stack[place])

    threads = [threading.Thread(target=solve, args=(place,)) for place in range(len(stack))]
    for step in (threading.Thread.start, threading.Thread.join):
        for thread in threads:
            step(thread)
    np.testing.assert_array_equal([found[place] for place in sorted(found)], expected)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        child = pool.apply_async(wangnet.linear_sum_assignment_batch, [stack])
        np.testing.assert_array_equal(child.get(60), expected)


def test_the_command_is_installed():
    def run(*arguments):
        return subprocess.run(
            [COMMAND, *arguments], input=b"4,1\n2,3\n", capture_output=True, check=False
        )

    assert json.loads(run("solve", "-", "--json").stdout)["cost"] == 3
    assert run("--version").stdout.split() == [b"wangnet", wangnet.__version__.encode()]
    refusal = run("solve", "absent.csv")
    assert refusal.returncode == 2 and refusal.stderr.startswith(b"error: absent.csv")


def test_ctrl_c_gives_the_commands_best_tour(tmp_path):
    points = tmp_path / "points.csv"
    np.savetxt(points, np.random.default_rng(0).random((60, 2)), delimiter=",", header="x,y")
    line = [COMMAND, "solve", points, "--problem", "tsp", "--routes", "1000000000", "--json"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as command:
        assert command.stderr.readline().startswith(b"read:")
        with pytest.raises(subprocess.TimeoutExpired):
            command.wait(1)
        command.send_signal(signal.SIGINT)
        assert json.load(command.stdout)["stopped"] == "interrupt"


def test_the_stubs_match_the_module(tmp_path):
    python("-m", "mypy.stubtest", "wangnet", cwd=tmp_path)
