"""Starts PostgreSQL servers in a scratch folder. They listen on Unix sockets there, and nowhere else.

DSW_POSTGRES_STAGE names a folder into which the extension was installed with DESTDIR, and PG_CONFIG the
PostgreSQL that it was built for. That PostgreSQL is copied beside the extension, so it is left untouched.
"""

import atexit
import functools
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path
from typing import Any

import psycopg

Connection = psycopg.Connection[tuple[Any, ...]]

# PostgreSQL refuses to run as root.
USER = "nobody" if os.geteuid() == 0 else None
MODULES = (
    "plpgsql",
    "dict_snowball",
    "utf8_and_iso8859_1",
    "postgres_fdw",
    "pg_stat_statements",
    "libpgrouting",
    "postgis-",
)
SETTINGS = {"listen_addresses": "", "fsync": "off", "autovacuum": "off", "jit": "off", "timezone": "GMT"}


def configured(option: str) -> Path:
    return Path(subprocess.check_output([os.environ["PG_CONFIG"], option], text=True).strip())


def make_folder(path: Path) -> Path:
    path.mkdir(mode=0o700)
    if USER:
        shutil.chown(path, USER)
    return path


class Installation:
    """A copy that the server's user can read, wherever the original is, and an empty cluster to clone."""

    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="dsw-"))
        atexit.register(shutil.rmtree, self.folder)
        # So that the servers are stopped even if this process is told to end.
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
        self.folder.chmod(0o755)
        self.root = self.folder / "root"
        shutil.copytree(os.environ["DSW_POSTGRES_STAGE"], self.root)
        programs, modules, share = (configured(f"--{name}dir") for name in ("bin", "pkglib", "share"))
        binaries = [programs / "postgres", programs / "initdb"]
        binaries += [file for name in MODULES for file in modules.glob(f"{name}*.so")]
        needed = re.findall(r"=> (/\S+)", subprocess.check_output(["ldd", *binaries], text=True))
        files = {file for file in map(Path, map(os.path.normpath, needed)) if file.parent == modules}
        for pattern in ("*.*", "extension/*", "timezonesets/*", "tsearch_data/*"):
            files |= {file for file in share.glob(pattern) if file.is_file()}
        for file in {*binaries, *files}:
            # An installed copy of dsw must not replace the one under test.
            if not self.copy_of(file).exists():
                self.copy_of(file).parent.mkdir(parents=True, exist_ok=True)
                shutil.copy(file, self.copy_of(file))
        if (programs.parent / "conda-meta").exists():
            self.relocate(programs / "postgres")
            self.relocate(programs / "initdb")
        subprocess.run(["chmod", "-R", "a+rX", self.root], check=True)
        self.programs = self.copy_of(programs)
        self.environment = {"LD_LIBRARY_PATH": str(self.copy_of(modules)), "TZ": "GMT"}
        self.cluster = make_folder(self.folder / "cluster")
        options = ["--no-sync", "--auth=trust", "--username=postgres", "--encoding=UTF8", "--locale=C"]
        if self.run("initdb", self.cluster, options).wait() != 0:
            raise RuntimeError(Path(f"{self.cluster}.log").read_text())

    def copy_of(self, path: Path) -> Path:
        return self.root / path.relative_to("/")

    def relocate(self, program: Path) -> None:
        """conda writes its prefix into a program, padded with NULs. This writes the copy's, as conda would."""
        root, copy = bytes(self.root), self.copy_of(program)
        path = re.compile(b"(%s[^\0]*)\0{%d}(?=\0)" % (re.escape(bytes(program.parents[1])), len(root)))
        copy.write_bytes(path.sub(lambda found: root + found[1], copy.read_bytes()))

    def run(self, program: str, cluster: Path, options: list[str]) -> subprocess.Popen[bytes]:
        command = [str(self.programs / program), "-D", str(cluster), *options]
        with open(f"{cluster}.log", "ab") as log:
            return subprocess.Popen(
                command, cwd=cluster, env=self.environment, user=USER, stdout=log, stderr=log
            )


installation = functools.cache(Installation)


class Server:
    def __init__(self, name: str, **settings: str) -> None:
        self.folder = installation().folder / name
        self.log = Path(f"{self.folder}.log")
        subprocess.run(["cp", "-a", installation().cluster, self.folder], check=True)
        self.settings = SETTINGS | settings | {"unix_socket_directories": str(self.folder)}
        atexit.register(self.stop)
        self.start()

    def start(self) -> None:
        options = [f"--{name}={value}" for name, value in self.settings.items()]
        self.process = installation().run("postgres", self.folder, options)
        while self.process.poll() is None:
            try:
                return self.connect().close()
            except psycopg.OperationalError:
                time.sleep(0.05)
        raise RuntimeError(self.log.read_text())

    def stop(self) -> None:
        """Stops it at once, as a power cut would."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    def address(self, database: str = "postgres") -> str:
        return f"host={self.folder} port=5432 user=postgres dbname={database} client_encoding=UTF8"

    def connect(self, database: str = "postgres") -> Connection:
        return psycopg.connect(self.address(database), autocommit=True, cursor_factory=psycopg.ClientCursor)

    def psql(self, database: str) -> list[str]:
        return [
            str(configured("--bindir") / "psql"),
            "-Xq",
            "-Pfooter=off",
            "-vON_ERROR_STOP=1",
            self.address(database),
        ]


@functools.cache
def main_server() -> Server:
    server = Server("main")
    with server.connect() as connection:
        connection.execute("CREATE EXTENSION dsw; CREATE EXTENSION postgres_fdw")
    return server


class ServerTest(unittest.TestCase):
    """Each test has a connection, and an empty schema."""

    def setUp(self) -> None:
        self.server = main_server()
        self.db = self.connect()
        self.db.execute("DROP SCHEMA IF EXISTS test CASCADE; CREATE SCHEMA test")
        self.notices: list[str] = []
        self.db.add_notice_handler(lambda notice: self.notices.append(notice.message_primary or ""))

    def tearDown(self) -> None:
        self.assertNotIn("terminated by signal", self.server.log.read_text(errors="replace"))

    def connect(self) -> Connection:
        connection = self.server.connect()
        self.addCleanup(connection.close)
        # The timeout only keeps a fault from hanging the suite.
        connection.execute("SET search_path = test, public; SET statement_timeout = '1min'")
        return connection

    def rows(self, sql: str, *parameters: object) -> list[tuple[Any, ...]]:
        return self.db.execute(sql, parameters or None).fetchall()

    def column(self, sql: str, *parameters: object) -> list[Any]:
        return [row[0] for row in self.rows(sql, *parameters)]

    def refused(self, sql: str, state: str, part_of_message: str) -> psycopg.Error:
        with self.assertRaises(psycopg.Error, msg=sql) as caught:
            self.db.execute(sql)
        self.assertIn(part_of_message, str(caught.exception))
        self.assertEqual(caught.exception.sqlstate, state, caught.exception)
        return caught.exception

    def make_diamond(self) -> None:
        self.db.execute(
            """CREATE TABLE edge(id int PRIMARY KEY, source int, target int, label text, cost numeric);
            CREATE INDEX ON edge(source); CREATE INDEX ON edge(target);
            INSERT INTO edge VALUES (1, 1, 2, 'a', 0.1), (2, 1, 3, 'a', 1), (3, 2, 4, 'a', 0.2),
                                    (4, 3, 4, 'a', 1), (5, 4, 5, 'b', 1)"""
        )

    def make_ladder(self) -> None:
        """A table with 2^n paths from 0 to n, for n up to 100."""
        self.db.execute(
            """CREATE TABLE ladder AS
                SELECT i AS id, i / 2 AS source, i / 2 + 1 AS target FROM generate_series(0, 199) i;
            CREATE INDEX ON ladder(source); CREATE INDEX ON ladder(target)"""
        )
