"""How the module lives with threads, signals, shutdown and other libraries."""

import importlib.metadata
import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

import ekeland


def test_ctrl_c_stops_a_solve_that_shows_progress_and_leaves_the_gil(script):
    done = script("""
        import io, os, signal, sys, threading, time
        signal.signal(signal.SIGINT, signal.default_int_handler)  # a background job ignores it
        sys.modules["ipykernel"] = sys
        sys.stderr = io.StringIO()
        def interrupt():
            while "initial fit" not in sys.stderr.getvalue():
                time.sleep(0.05)
            os.kill(os.getpid(), signal.SIGINT)
        threading.Thread(target=interrupt, daemon=True).start()
        try:
            ekeland.solve(endless, "out")
        except KeyboardInterrupt:
            print(ekeland.solve(rod).status, sys.stderr.getvalue().startswith("\\rinitial fit"))
    """)
    assert done.stdout == "done True\n"
    assert json.loads(Path("out/summary.json").read_text())["status"] == "stopped"
    assert Path("out/checkpoint.h5").is_file()


def test_threads_may_solve_and_share_solutions(rod):
    def solve(conductivity):
        return ekeland.solve(rod, overrides={"Problem/Conductivity": conductivity}).solution

    with ThreadPoolExecutor(4) as pool:
        solutions = list(pool.map(solve, range(1, 7)))
        del solutions[::2]
        values = list(pool.map(lambda u: float(u(0.1, 0.5)), solutions))
    assert values == pytest.approx(np.exp(-0.1 * np.pi**2 * np.array([2, 4, 6])), abs=1e-4)


def test_solutions_outlive_their_results_and_the_module(script):
    done = script("""
        import atexit, sys
        kept = [ekeland.solve(rod).solution for _ in range(3)]
        kept.append(kept)
        sys.last_solution = kept[1]
        del kept[0]
        atexit.register(lambda: print(round(float(kept[0](0, 0.5)), 3)))
    """)
    assert (done.stdout, done.stderr) == ("1.0\n", "")


def test_the_interpreter_may_end_during_a_solve(script):
    done = script("""
        import os, threading, time
        def in_vain():
            try:
                ekeland.solve(endless, "out", progress=False)
            except RuntimeError:
                pass
        threading.Thread(target=in_vain, daemon=True).start()
        while not os.path.exists("out/history.csv"):
            time.sleep(0.05)
    """)
    assert done.stderr == ""
    assert json.loads(Path("out/summary.json").read_text())["status"] == "stopped"


def test_a_fork_gets_an_error_and_does_not_hang(script):
    done = script("""
        import os
        ekeland.solve(rod)
        if os.fork() == 0:
            try:
                ekeland.solve(rod)
            except RuntimeError as error:
                print(error)
        else:
            os.wait()
    """)
    assert "spawn" in done.stdout


def test_a_thousand_solves_do_not_leak(script):
    done = script("""
        import ctypes, gc, os
        class Heap(ctypes.Structure):
            _fields_ = [("counts", ctypes.c_size_t * 10)]
        mallinfo = ctypes.CDLL(None).mallinfo2
        mallinfo.restype = Heap
        def in_use(solves):
            for k in range(solves):
                overrides = {"Problem/Conductivity": 1 + k / solves, "Solver/Tolerance": 0.1}
                ekeland.solve(rod, overrides=overrides).solution(0.1, 0.5)
            gc.collect()
            counts = mallinfo().counts
            return counts[4] + counts[7], len(os.listdir("/proc/self/task")), len(gc.get_objects())
        before = in_use(50)
        print(*(after - first for after, first in zip(in_use(1000), before)))
    """)
    heap_bytes, threads, objects = map(int, done.stdout.split())
    assert heap_bytes < 200_000
    assert threads == 0
    assert objects < 100


def test_it_works_beside_the_blas_of_numpy_and_scipy(rod):
    from scipy.linalg import solve

    matrix = np.random.default_rng(0).random((400, 400)) + 400 * np.eye(400)
    alone = ekeland.solve(rod).outputs
    with ThreadPoolExecutor(1) as pool:
        beside = pool.submit(ekeland.solve, rod)
        while True:
            assert np.allclose(matrix @ solve(matrix, np.ones(400)), 1)
            if beside.done():
                break
    assert beside.result().outputs == alone


def test_each_bundled_library_comes_with_its_licence():
    files = importlib.metadata.files("ekeland")
    notices = {file.name: file.read_text() for file in files if file.parent.name == "licenses"}
    packages = dict(line.split()[:2] for line in notices["libraries.txt"].splitlines())
    assert set(packages) == {file.name for file in files if file.parent.name == "ekeland.libs"}
    compiled_in = ("kokkos", "kokkos-kernels", "teuchos", "nanobind", "robin-map", "libcli11-dev")
    for name in (*packages.values(), *compiled_in):
        assert "copyright" in notices[name].lower(), name


def test_all_its_libraries_come_from_the_wheel_or_the_base_system(script):
    done = script("""
        ekeland.solve(rod, "out")
        print(open("/proc/self/maps").read())
    """)
    paths = {Path(line.split()[-1]) for line in done.stdout.splitlines() if ".so" in line}
    for name in ("libopenblas", "libgomp", "libvtk", "libyaml-cpp"):
        places = {path.parent.name for path in paths if path.name.startswith(name)}
        assert "ekeland.libs" in places
        assert all(place.endswith(".libs") for place in places)
