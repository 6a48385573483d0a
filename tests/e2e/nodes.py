"""A cluster on this machine. Each node has its own network, host name, processes, shared memory,
home and temporary folder. They share the other files, and a bridge that leads nowhere else."""
import shlex

from support import MPI_AS_ROOT, QUICK_MPI

NETWORK = "10.77.0"
LOGIN = "login"
HOSTS = (LOGIN, "node1", "node2", "node3")
ISOLATED = ("--net", "--uts", "--mount", "--ipc")

# What mpirun takes for ssh.
AGENT = """#!/bin/sh
node={folder}/$1
shift
pid=$(cat "$node/pid")
exec nsenter --target "$pid" {isolated} --pid="/proc/$pid/ns/pid_for_children" --wd={folder} \\
    env -i PATH="$PATH" HOME="$node/home" TMPDIR="$node/tmp" {settings} sh -c "$*"
"""


class Cluster:
    def __init__(self, cli):
        self.cli = cli
        self.switch = self.hold(["--net"], "ip link add bridge0 up type bridge")
        cli.write("hosts", "127.0.0.1 localhost\n" + "".join(
            f"{NETWORK}.{number} {host}\n" for number, host in enumerate(HOSTS, 1)))
        settings = {**QUICK_MPI, **MPI_AS_ROOT, "OMPI_MCA_btl": "self,tcp",
                    "OMPI_MCA_plm_rsh_no_tree_spawn": "1"}
        self.agent = cli.write("agent", AGENT.format(
            folder=shlex.quote(str(cli.folder)), isolated=" ".join(ISOLATED),
            settings=" ".join(f"{name}={value}" for name, value in settings.items())))
        self.agent.chmod(0o755)
        self.nodes = {host: self.boot(host) for host in HOSTS}

    def hold(self, namespaces, script):
        """A process that keeps the namespaces alive, once the script has run in them."""
        process = self.cli.spawn(["unshare", *namespaces, "sh", "-ec",
                                  f"{script}; echo; exec sleep 3600"])
        assert process.stdout.readline(), process.communicate()
        return process

    def network(self, holder, script):
        self.cli.execute(["nsenter", "--target", holder.pid, "--net", "sh", "-ec", script])

    def boot(self, host):
        for name in "home", "tmp":
            (self.cli.folder / host / name).mkdir(parents=True, exist_ok=True)
        # The login node shares our processes, since it must find the others' to enter them.
        processes = [] if host == LOGIN else ["--pid", "--fork", "--kill-child", "--mount-proc"]
        holder = self.hold(
            [*ISOLATED, *processes],
            f"hostname {host}; mount --bind hosts /etc/hosts; "
            f"for folder in /dev/shm {host}/home {host}/tmp; do mount -t tmpfs tmpfs $folder; done")
        self.cli.write(f"{host}/pid", str(holder.pid))
        self.network(self.switch, f"ip link add {host} type veth peer name eth0 netns {holder.pid};"
                                  f"ip link set {host} master bridge0 up")
        self.network(holder, f"ip address add {NETWORK}.{HOSTS.index(host) + 1}/24 dev eth0; "
                             "ip link set eth0 up; ip link set lo up")
        return holder

    def on(self, host, *command):
        return [self.agent, host, shlex.join(map(str, command))]

    def mpirun(self, hosts, *command):
        """The command that starts two ranks on each of the hosts, from the login node."""
        return self.on(LOGIN, "mpirun", "--mca", "plm_rsh_agent", self.agent,
                       "--host", ",".join(f"{host}:2" for host in hosts), *command)

    def cut_power(self, host):
        """The link goes first, so that no peer is told."""
        self.network(self.switch, f"ip link set {host} down")
        self.nodes[host].kill()

    def close(self):
        for holder in (*self.nodes.values(), self.switch):
            holder.kill()
            holder.communicate()
