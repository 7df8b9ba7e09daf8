"""One run as a process, or as mpirun and its ranks."""

import ctypes
import os
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path
from types import FrameType

from folia_tools.campaign.plan import Plan, PlannedRun
from folia_tools.errors import FINISHED, STOPPED
from folia_tools.output.files import read_json, replace_json, replace_text

# The only signal that mpirun passes on without killing its ranks a moment later.
_CHECKPOINT_AND_STOP = signal.SIGUSR1
_PR_SET_PDEATHSIG = 1
_LIBC = ctypes.CDLL(None)
# Open MPI 4 reads the names with OMPI, and Open MPI 5 those with PRTE.
UNBOUND = {
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "PRTE_MCA_hwloc_default_binding_policy": "none",
}
# Each mpirun would otherwise pin its ranks to the same first cores, and refuse hardware threads.
SHARED_MACHINE = UNBOUND | {
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMP_PROC_BIND": "false",
}


class StopRequests:
    """Notes the signals that ask this process to stop."""

    def __init__(self) -> None:
        self.signals: set[int] = set()
        self.insistent = False  # Ctrl-C was pressed again
        self._first = 0.0
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGUSR1, signal.SIGHUP):
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # nohup
                signal.signal(number, self._note)

    def _note(self, number: int, _: FrameType | None) -> None:
        if not self.signals:
            self._first = time.monotonic()
        # One Ctrl-C can arrive twice: from the terminal, and from a parent that passes it on.
        self.insistent |= number == signal.SIGINT and time.monotonic() > self._first + 1
        self.signals.add(number)


def _stop_with_parent() -> None:
    _LIBC.prctl(_PR_SET_PDEATHSIG, int(_CHECKPOINT_AND_STOP), 0, 0, 0)


class RunProcess:
    def __init__(
        self,
        plan: Plan,
        run: PlannedRun,
        executable: Path,
        environment: dict[str, str],
        wall_limit: float | None = None,
    ) -> None:
        self.run, self._plan = run, plan
        self._asked_to_stop: float | None = None
        description = plan.private(f"{run.folder}.run.json").absolute()
        replace_json(description, run.description)
        folder = (plan.folder / run.folder).absolute()
        self._summary = folder / "summary.json"
        command = [str(executable), "run", str(description), "--output", str(folder), "--resume"]
        if plan.source:
            command += ["--from", plan.source["checkpoint"]]
        if wall_limit:
            command += ["--set", f"time.wall_limit={wall_limit}"]
        if plan.ranks > 1:
            command = ["mpirun", "-n", str(plan.ranks), *command]
        plan.log_of(run).parent.mkdir(exist_ok=True)
        with plan.log_of(run).open("ab") as log:
            self._log_start = log.tell()
            # In a session of its own, Ctrl-C does not reach mpirun, which would kill its ranks.
            self._process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env={"FOLIA_SOLVES": str(plan.private("solves").absolute())} | environment,
                start_new_session=True,
                preexec_fn=_stop_with_parent,
            )

    def share_done(self) -> float:
        end = self.run.description["time"]["end"]
        return min(1.0, float(read_json(self._summary).get("time", 0) / end)) if end else 0

    def stop(self) -> None:
        """Call this until the run ends: mpirun drops a signal that comes before its ranks exist."""
        if self._asked_to_stop is None or time.monotonic() > self._asked_to_stop + 5:
            self._asked_to_stop = time.monotonic()
            self._process.send_signal(_CHECKPOINT_AND_STOP)

    def kill(self) -> None:
        """Ends the whole session, since mpirun gives each rank a process group of its own."""
        self.stop()
        if self._process.returncode is None:
            for pid in map(int, filter(str.isdecimal, os.listdir("/proc"))):
                with suppress(ProcessLookupError):
                    if os.getsid(pid) == self._process.pid:
                        os.kill(pid, signal.SIGKILL)

    def poll(self) -> int | None:
        """The exit code once there is one. A failure is put on record."""
        code = self._process.poll()
        if code is None or code in (FINISHED, STOPPED):
            return code
        # A run that is still starting dies of the request to stop.
        if self._asked_to_stop is not None and read_json(self._summary).get("status") != "failed":
            return STOPPED
        replace_text(self._plan.failure_of(self.run), self._cause(code))
        return code

    def _cause(self, code: int) -> str:
        if code < 0:
            return f"killed by signal {-code} ({signal.strsignal(-code)})"
        with self._plan.log_of(self.run).open("rb") as log:
            log.seek(max(self._log_start, log.seek(0, os.SEEK_END) - 20000))
            lines = log.read().decode(errors="replace").splitlines()
        errors = [line.partition("error: ")[2] for line in lines if "error: " in line]
        return errors[-1] if errors else f"exit code {code}"
