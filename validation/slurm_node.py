"""A Slurm cluster of one node, on loopback, whose files all lie in a scratch folder."""

import getpass
import os
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

CONFIGURATION = """\
ClusterName=folia
SlurmctldHost={host}(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
SlurmUser={user}
SlurmdUser={user}
# A requeued job waits for its credential to expire.
AuthInfo=socket={folder}/munge.socket,cred_expire=10
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
MailProg=/bin/true
MpiDefault=none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=sched_interval=2,batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName={host} NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=ALL Default=YES State=UP
"""


def call(*command: object) -> str:
    words = [str(word) for word in command]
    return subprocess.run(words, stdout=subprocess.PIPE, text=True, check=True).stdout.strip()


def wait_until(condition: Callable[[], object], what: str, seconds: int = 900) -> None:
    for _ in range(seconds):
        if condition():
            return
        time.sleep(1)
    raise SystemExit(f"gave up waiting for {what}")


def _free_ports() -> list[int]:
    with (
        socket.create_server(("127.0.0.1", 0)) as one,
        socket.create_server(("127.0.0.1", 0)) as two,
    ):
        return [one.getsockname()[1], two.getsockname()[1]]


def _cancel_all() -> None:
    call("scancel", "--partition=test")
    wait_until(lambda: not call("squeue", "--noheader"), "the jobs to end", 120)


@contextmanager
def slurm_node(logs: Path) -> Iterator[None]:
    """Points SLURM_CONF at the cluster, and stops its daemons afterwards."""
    # Slurm listens on the address that the machine's name resolves to.
    if socket.gethostbyname(socket.gethostname()) != "127.0.0.1":
        raise SystemExit(
            "this machine's name does not resolve to 127.0.0.1, so Slurm would listen elsewhere; "
            "run this in `unshare --uts` after `hostname localhost`"
        )
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        folder.chmod(0o755)

        def start(name: str, *arguments: str) -> None:
            log = stack.enter_context((logs / f"{name}.log").open("w"))
            daemon = subprocess.Popen([f"/usr/sbin/{name}", *arguments], stdout=log, stderr=log)
            stack.enter_context(daemon)
            stack.callback(daemon.terminate)

        call("/usr/sbin/mungekey", f"--keyfile={folder}/munge.key")
        files = (f"--{kind}-file={folder}/munge.{kind}" for kind in ("key", "pid", "seed"))
        start("munged", "--foreground", f"--socket={folder}/munge.socket", *files)
        wait_until((folder / "munge.socket").exists, "munged", 30)

        host, user = socket.gethostname().partition(".")[0], getpass.getuser()
        text = CONFIGURATION.format(host=host, user=user, folder=folder, ports=_free_ports())
        (folder / "slurm.conf").write_text(text)
        os.environ["SLURM_CONF"] = str(folder / "slurm.conf")
        for name in ("state", "spool"):
            (folder / name).mkdir()
        start("slurmctld", "-D")
        start("slurmd", "-D")
        wait_until(lambda: call("sinfo", "--noheader", "--format=%t") == "idle", "the node", 60)
        stack.callback(_cancel_all)
        yield
