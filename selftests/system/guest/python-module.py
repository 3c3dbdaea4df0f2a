#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0-only
"""The module siko, with KTAP output. system/programs.sh installs it."""

from __future__ import annotations

import errno
import fcntl
import os
import select
import signal
import socket
import sys
import tempfile
import threading
import time
import traceback
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from math import isclose
from pathlib import Path

import siko
from siko import LimitState

IIOD_PORT = 30431


def rig(name: str, command: str) -> None:
    with open(f"/sys/kernel/debug/siko-rig/{name}", "w") as file:
        file.write(command)


def reset_hardware() -> None:
    rig("plug", "none")
    rig("line0", "reset")
    rig("encoder", "reset")


def plug_machine() -> None:
    rig("line0", "add msa510-1@7 position=515; add msa111c@8 position=-465; "
        "add aea111-1@9 position=9000")
    rig("encoder", "position=-12000")
    rig("plug", "three; msa510-ssi")


@contextmanager
def raises(kind: type[BaseException], part: str = "") -> Iterator[None]:
    try:
        yield
    except kind as error:
        assert part in str(error), error
    else:
        raise AssertionError(f"no {kind.__name__}")


@contextmanager
def warns(part: str) -> Iterator[None]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        yield
    warning, = caught
    assert (warning.category, warning.filename) == (siko.SikoWarning, __file__)
    assert part in str(warning.message), warning.message


@contextmanager
def signals(handler: Callable[..., object], first: float,
            interval: float = 0) -> Iterator[None]:
    signal.signal(signal.SIGALRM, handler)
    signal.setitimer(signal.ITIMER_REAL, first, interval)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)


@contextmanager
def ends_at_ctrl_c() -> Iterator[None]:
    began = time.monotonic()
    with signals(signal.default_int_handler, 0.3), raises(KeyboardInterrupt):
        yield
    assert time.monotonic() - began < 1


def quiet_limits() -> siko.Limits:
    """A watch that has nothing to report"""
    siko.axis("lift").set("rising_limit", "2 mm")
    time.sleep(0.2)
    return siko.limits("lift")


def locked_file() -> str:
    """A settings file that another program is saving"""
    folder = tempfile.mkdtemp()
    fcntl.flock(os.open(folder, os.O_RDONLY), fcntl.LOCK_EX)
    return f"{folder}/settings.conf"


def descriptors() -> list[str]:
    return os.listdir("/proc/self/fd")


def test_axes_are_listed_and_read() -> None:
    axes = {axis.label: axis for axis in siko.axes()}
    assert sorted(axes) == ["lift", "press", "saw-fence", "table"]
    assert (axes["lift"].model, axes["lift"].unit) == ("msa111c", "m")

    reading = axes["lift"].read()
    assert isclose(reading.position, -0.000465) and reading.counts == -465
    assert (reading.fault, reading.advice, reading.speed) == (None,) * 3
    assert 0 < time.clock_gettime(time.CLOCK_BOOTTIME) - reading.time < 0.1
    assert str(reading) == "-0.000465 m"
    with raises(AttributeError):
        setattr(reading, "fault", "jump")


def test_a_position_of_zero_is_a_position() -> None:
    rig("encoder", "position=0")
    reading = siko.read("table")
    assert (reading.position, reading.counts) == (0, 0)


def test_a_count_may_need_more_than_32_bits() -> None:
    rig("plug", "none")
    rig("encoder", "reset")
    rig("encoder", "biss bits=36 position=5000000000")
    rig("plug", "resolute-36")
    with siko.stream(siko.axes()[0].label) as scans:
        reading, = scans.wait()
    assert reading.counts == 5000000000 and isclose(reading.position, 5)


def test_a_reading_with_a_fault_has_no_position() -> None:
    rig("line0", "set 8 power=0")
    with siko.stream("lift") as scans:
        for reading in siko.read("lift"), scans.wait()[0]:
            assert reading.fault == str(reading) == "no-reply"
            assert (reading.speed, reading.counts) == (None, None)
            with raises(siko.NoPosition, "the sensor is silent"):
                reading.position


def test_bad_input_is_named() -> None:
    try:
        siko.axis("sawmill")
    except OSError as error:
        assert error.errno == errno.ENXIO and "sawmill" in error.strerror
    else:
        raise AssertionError("it was found")
    with raises(ValueError, "null character"):
        siko.axis("lift\0x")
    with raises(TypeError, "expected a str"):
        siko.stream(["lift"])  # type: ignore[arg-type]
    with raises(ValueError, "speed_window"):
        siko.stream("lift", speed_window=float("nan"))
    with raises(ValueError, "timeout"):
        siko.stream("lift", timeout=-1)
    with raises(ValueError, "at least one axis"):
        siko.stream()
    with raises(siko.Error, "lift"):
        siko.stream("lift", rate=1e6)
    with raises(siko.Error, "not a number"):
        siko.axis("lift").calibrate(float("nan"))


def test_a_scan_unpacks_is_indexed_and_stays_as_it_is() -> None:
    with siko.stream("table", "8") as scans:
        scan = next(scan for scan in scans if not scan[0].fault)
        rig("encoder", "position=5")
        assert any(later["table"].counts == 5 for later in islice(scans, 50))
    table, lift = scan
    assert (table.counts, lift.counts, len(scan)) == (-12000, -465, 2)
    assert scan[-1] is scan["8"] is scan["lift"] is lift
    assert abs(scan.time - lift.time) < 0.05
    with raises(KeyError):
        scan["press"]


def test_a_chosen_trigger_paces_a_stream() -> None:
    rig("plug", "camera-y")
    y = siko.axis("y")
    assert y.get("trigger") == "pin"
    with siko.stream("y") as scans:
        rig("pin", "train 3 20000000")
        times = [scans.wait(5).time for _ in range(3)]
        with raises(siko.Timeout, "no scan"):
            scans.wait(0.1)
    assert isclose(times[2] - times[0], 0.04, abs_tol=0.001)
    with warns("until the next boot"):
        y.set("trigger", "clock")
    with siko.stream("y") as scans:
        assert not scans.wait(5)["y"].fault


def test_the_rate_and_the_speed_window_are_taken() -> None:
    rig("encoder", "clock=10000")
    with siko.stream("table", rate=10, speed_window=0.45) as scans:
        readings = [reading for reading, in islice(scans, 8)]
        assert scans.lost == 0
    assert isclose(readings[7].time - readings[2].time, 0.5, abs_tol=0.01)
    assert readings[3].speed is None
    assert isclose(readings[7].speed or 0, 0.1, rel_tol=0.01)


def test_settings_are_changed_saved_and_restored() -> None:
    table = siko.axis("table")
    with tempfile.TemporaryDirectory() as folder:
        path = f"{folder}/settings.conf"
        with warns("not stored"):
            assert table.calibrate(0.15) == ["table now reads 150.00 mm"]
        siko.save("table", path=path)

        table.set("count_direction", "down", force=True)
        assert table.get("count_direction") == "down"
        notes = siko.restore(path=path, dry_run=True)
        assert any("count_direction" in note for note in notes), notes
        assert table.get("count_direction") == "down"
        siko.restore("table", path=path)
    assert isclose(table.read().position, 0.15)
    with raises(siko.Error, "sideways"):
        table.set("count_direction", "sideways")


def test_an_axis_is_uncalibrated() -> None:
    lift = siko.axis("lift")
    notes = lift.uncalibrate()
    assert notes == ["lift has no position until it is calibrated"]
    assert lift.get("calibrated") == "0"
    lift.set("calibrated", "1")


def test_an_encoder_is_corrected() -> None:
    table = siko.axis("table")
    path = Path("/tmp/errors.csv")
    path.write_text("shown [mm];true [mm]\n0;0,25\n")
    assert "is -0.25 mm, at 0 mm" in table.correct(path)[-1]
    path.write_text("shown;true\n0;0,25\n")
    with raises(siko.Error, "errors.csv:2: true '0,25': a unit is needed"):
        table.correct(str(path))
    assert table.get("correction") != "off"
    table.correct(None)
    assert table.get("correction") == "off"


def test_a_scale_is_trimmed() -> None:
    table = siko.axis("table")
    rig("encoder", "position=-112000")
    table.calibrate(0)
    rig("encoder", "position=-12000")
    with raises(siko.Error, "more than 10% off"):
        table.trim(2)
    assert "0.0102 mm" in table.trim(1.02)[-1]


def test_limits_are_waited_for() -> None:
    with quiet_limits() as limits:
        began = time.monotonic()
        with raises(TimeoutError, "within 0.35 s"):
            limits.wait(0.35)
        assert 0.35 <= time.monotonic() - began < 0.4
        rig("line0", "set 8 position=2000")
        assert select.select([limits], [], [], 1)[0]
        assert limits.wait(0) == LimitState.RISING | LimitState.CROSSED
        rig("line0", "set 8 position=0")
        assert next(iter(limits)) == LimitState(0)


def test_a_stream_serves_select_and_has_a_timeout() -> None:
    with siko.stream("table", rate=2, timeout=0.1) as scans:
        with raises(siko.Timeout, "no scan"):
            list(islice(scans, 3))
        taken = []
        # The descriptor may be readable without a scan, but not all the time.
        for _ in range(10):
            assert select.select([scans], [], [], 1)[0]
            with suppress(siko.Timeout):
                taken.append(scans.wait(0)["table"].counts)
        assert len(taken) >= 3 and set(taken) == {-12000}, taken


def test_a_remote_board() -> None:
    board = siko.Board("ip:127.0.0.1", timeout=5)
    with raises(siko.Error, "127.0.0.1"):
        board.axes()
    iiod = os.posix_spawn("/usr/sbin/iiod", ["iiod"], os.environ)
    try:
        time.sleep(2)
        assert board.read("table").counts == -12000
        with siko.stream("press"), warns("clock"):
            with board.stream("lift") as scans:
                assert scans.wait()["lift"].counts == -465
    finally:
        os.kill(iiod, signal.SIGKILL)
        os.waitpid(iiod, 0)


def test_ctrl_c_ends_each_wait() -> None:
    with quiet_limits() as limits, ends_at_ctrl_c():
        limits.wait()
    with siko.stream("table", rate=1) as scans, ends_at_ctrl_c():
        list(scans)
    with ends_at_ctrl_c():
        siko.save(path=locked_file())
    # A board that takes the connection and never answers
    with socket.create_server(("127.0.0.1", IIOD_PORT)), ends_at_ctrl_c():
        siko.Board("ip:127.0.0.1").axes()


def test_an_axis_can_be_used_again_after_ctrl_c() -> None:
    lift = siko.axis("lift")
    for delay in 0.0001, 0.001, 0.003:
        with raises(KeyboardInterrupt):
            with signals(signal.default_int_handler, delay):
                while True:
                    lift.read()
        assert lift.read().counts == -465


def test_ctrl_c_takes_effect_after_a_write() -> None:
    lift = siko.axis("lift")
    with raises(KeyboardInterrupt), signals(signal.default_int_handler, 0.02):
        lift.set("count_direction", "down", force=True)
    assert lift.get("count_direction") == "down"


def test_other_signals_do_not_end_a_loop() -> None:
    seen: list[int] = []
    with siko.stream("table", rate=10) as scans:
        with signals(lambda *_: seen.append(scans.lost), 0.01, 0.01):
            assert len(list(islice(scans, 5))) == 5
    assert len(seen) > 20


def test_signals_do_not_put_off_a_timeout() -> None:
    with signals(lambda *_: None, 0.1, 0.1), raises(siko.Timeout, "lock"):
        siko.Board(timeout=0.5).save(path=locked_file())


def test_a_signal_handler_or_a_thread_may_close() -> None:
    with siko.stream("table") as scans:
        with signals(lambda *_: scans.close(), 0.3):
            assert list(scans)
    with quiet_limits() as limits:
        threading.Timer(0.3, limits.close).start()
        assert not list(limits)


def test_a_closed_stream_refuses_each_use() -> None:
    scans = siko.stream("table")
    scans.close()
    scans.close()
    uses: list[Callable[[], object]] = [
        scans.wait, scans.fileno, lambda: scans.lost, lambda: list(scans)]
    for use in uses:
        with raises(ValueError, "closed"):
            use()


def test_threads_share_a_stream_and_get_each_scan_once() -> None:
    times: list[float] = []
    with siko.stream("table", rate=50) as scans:
        threads = [threading.Thread(
            target=lambda: times.extend(scan.time for scan in scans))
            for _ in range(3)]
        for thread in threads:
            thread.start()
        time.sleep(0.5)
    for thread in threads:
        thread.join()
    assert len(set(times)) == len(times) > 20


def test_a_forgotten_stream_is_closed() -> None:
    before = descriptors()
    scans = siko.stream("table")
    assert descriptors() != before
    del scans
    assert descriptors() == before


def test_a_child_process_leaves_the_stream_to_its_parent() -> None:
    with siko.stream("table", rate=50) as scans:
        if not os.fork():
            scans.close()
            os._exit(0)
        os.wait()
        rig("encoder", "position=5")
        assert any(table.counts == 5 for table, in islice(scans, 20))


def test_a_program_may_end_while_a_thread_streams() -> None:
    program = """
import siko, threading, time
threading.Thread(target=list, args=[siko.stream("table")], daemon=True).start()
time.sleep(0.2)
"""
    status = os.spawnl(os.P_WAIT, sys.executable, "python3", "-c", program)
    assert status == 0


def test_a_recipe_is_saved_loaded_and_checked() -> None:
    try:
        recipe = siko.recipe()
        assert not recipe.check() and recipe.check().name is None
        siko.save_recipe("Tür", "lift", "table", tolerance="0.1 mm")
        assert siko.recipes() == ["Tür"]
        with raises(siko.Error, "has no recipe 'Tor'"):
            siko.load_recipe("Tor")
        assert siko.load_recipe("TÜR")[0] == "Tür is active"
        assert recipe.check()

        rig("line0", "set 8 power=0")
        rig("encoder", "position=-12100")
        state = recipe.check()
        lift, table = state.targets
        assert not state and (state.name, state.number) == ("Tür", 1)
        assert (lift.fault, lift.distance) == ("no-reply", None)
        assert isclose(table.position, -0.12) and not table.in_position
        assert isclose(table.distance or 0, 0.001)
    finally:
        siko.unload_recipe()
        Path("/etc/sikoctl/recipes.csv").unlink(missing_ok=True)
    assert recipe.check().targets == ()


def passes(case: Callable[[], None]) -> bool:
    """Each case has a process of its own, so that a crash fails only it."""
    if not os.fork():
        # The cases use SIGALRM themselves, so a thread ends one that hangs.
        watchdog = threading.Timer(60, os.kill, (os.getpid(), signal.SIGTERM))
        watchdog.start()
        try:
            reset_hardware()
            plug_machine()
            case()
        except BaseException:
            print(*(f"# {line}" for line in
                    traceback.format_exc().splitlines()), sep="\n", flush=True)
            os._exit(1)
        os._exit(0)
    return os.wait()[1] == 0


def main() -> int:
    cases = {name[len("test_"):]: case for name, case in globals().items()
             if name.startswith("test_") and os.getenv("ONLY", "") in name}
    print(f"KTAP version 1\n1..{len(cases)}", flush=True)
    warnings.simplefilter("ignore", siko.SikoWarning)
    failures = 0
    for number, (name, case) in enumerate(cases.items(), 1):
        passed = passes(case)
        print("ok" if passed else "not ok", number, name, flush=True)
        failures += not passed
    reset_hardware()
    return failures


if __name__ == "__main__":
    sys.exit(main())
