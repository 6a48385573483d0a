"""A user's copy of jobscripts/, in a folder whose name is hard on a shell."""
import csv
import shlex
import shutil

from support import BUILD, ROOT, Cli, Output

AWKWARD = """it's a "jet" & <50%j> $HOME é"""
TINY_DMR = ("mesh.nx=24", "mesh.ny=12", "time.max_steps=3")


def read_scaling(folder):
    with (folder / "scaling.csv").open(newline="") as file:
        return list(csv.DictReader(file))


class Site(Cli):
    """Launches commands in the user's folder, with the scheduler's variables `env`."""

    def __init__(self, parent, env):
        super().__init__(parent / AWKWARD)
        self.env = env
        self.scripts = self.folder / "jobscripts"
        shutil.copytree(ROOT / "jobscripts", self.scripts)
        self.load_modules()

    def configure(self, *lines):
        with (self.scripts / "site.sh").open("a", encoding="utf-8") as file:
            print(*lines, sep="\n", file=file)

    def load_modules(self, then=":"):
        self.configure(
            f"load_modules() {{ PATH={shlex.quote(str(BUILD / 'tools'))}:$PATH; {then}; }}")

    def spawn(self, command, env=None):
        return super().spawn(command, env={**self.env, **(env or {})})

    def submit(self, *arguments, **options):
        return self.execute([self.scripts / "submit.sh", *arguments], **options)

    def output(self, folder):
        return Output(self.folder / folder)
