"""Real Spark processes on loopback, which the tests start and stop."""

import contextlib
import json
import os
import signal
import socket
import subprocess
import urllib.request

from platform_support import JAR, PATIENCE_SECONDS, QUICK_JVM, ROOT, VENVS, wait_for

TEST_CLASSES = ROOT / "target/test-classes"


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def local_json(port, path):
    """A page of one of these processes, or nothing while it starts."""
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with direct.open(f"http://127.0.0.1:{port}/{path}", timeout=30) as page:
            return json.load(page)
    except (OSError, ValueError):
        return {}


def maven_jar(group, name, version):
    """A jar that pyspark does not carry."""
    jar = ROOT / f"target/test-jars/{name}-{version}.jar"
    if not jar.exists():
        copy = [f"-Dartifact={group}:{name}:{version}", f"-DoutputDirectory={jar.parent}"]
        subprocess.run(["mvn", "-B", "-q", "dependency:copy", *copy], cwd=ROOT, check=True)
    return jar


def hadoop_classpath(spark, folder):
    """The settings in a folder, Spark's Hadoop, and the servers of that Hadoop's mini cluster."""
    version = next(spark.home.glob("jars/hadoop-client-api-*")).stem.rpartition("-")[2]
    servers = maven_jar("org.apache.hadoop", "hadoop-client-minicluster", version)
    return os.pathsep.join(map(str, [folder, spark.home / "jars/*", servers]))


def write_hadoop_settings(folder, files, settings):
    properties = "".join(
        f"<property><name>{name}</name><value>{value}</value></property>"
        for name, value in settings.items()
    )
    for file in files:
        (folder / file).write_text(f"<configuration>{properties}</configuration>")


class Process:
    """A process in a group of its own, so that its children end with it."""

    def __init__(self, command, log, env):
        self.log = log
        with log.open("w") as output:
            self.popen = subprocess.Popen(
                [str(word) for word in command],
                cwd=ROOT,
                env=env,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                start_new_session=True,
                # A shell's background job ignores SIGINT, and so would its children.
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
            )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        with contextlib.suppress(ProcessLookupError):
            os.killpg(self.popen.pid, signal.SIGKILL)
        self.popen.wait()

    def output(self):
        return self.log.read_text(errors="replace")

    def expect_exit(self, code):
        assert self.popen.wait(PATIENCE_SECONDS) == code, self.output()

    def wait_for(self, condition, what):
        """Waits for something that this process must live to see."""

        def check():
            assert self.popen.poll() is None, self.output()
            return condition()

        return wait_for(check, what)


class Spark:
    """The Spark in one of the virtual environments that jobs/check makes."""

    def __init__(self, name, scratch):
        environment = VENVS / name
        homes = list(environment.glob("lib/python3*/site-packages/pyspark"))
        assert homes, f"{environment} has no pyspark. Run: jobs/check cluster"
        self.home = homes[0]
        self.version = next(self.home.glob("jars/spark-core_*")).stem.partition("_")[2][5:]
        self.env = os.environ | {
            "SPARK_HOME": str(self.home),
            "SPARK_LOCAL_IP": "127.0.0.1",
            "SPARK_LOCAL_DIRS": str(scratch),
            "SPARK_DAEMON_JAVA_OPTS": f"{QUICK_JVM} -Dspark.master.rest.enabled=false",
        }

    def start(self, script, arguments, log, **env):
        return Process([self.home / "bin" / script, *arguments], log, self.env | env)


class Cluster(contextlib.ExitStack):
    """A standalone master and two workers."""

    # Spark starts a speculative task only on another host.
    HOSTS = ("127.0.0.1", "127.0.0.2")

    def __init__(self, spark, folder):
        super().__init__()
        self.spark = spark
        self.folder = folder
        self.port = free_port()
        self.web_port = free_port()
        self.url = f"spark://127.0.0.1:{self.port}"

    def start(self):
        ports = ["--port", self.port, "--webui-port", self.web_port]
        master = self._daemon("master.Master", "127.0.0.1", ports)
        master.wait_for(self.state, "the master")
        for host in self.HOSTS:
            # The second core is for a driver in cluster mode. Memory allows one executor.
            size = ["--cores", 2, "--memory", "2g", "--work-dir", self.folder / host]
            self._daemon("worker.Worker", host, [*size, "--webui-port", 0, self.url])
        master.wait_for(lambda: self.state().get("aliveworkers") == 2, "two workers")

    def state(self):
        return local_json(self.web_port, "json/")

    def _daemon(self, name, host, arguments):
        command = [f"org.apache.spark.deploy.{name}", "--host", host, *arguments]
        log = self.folder / f"{name}-{host}.log"
        return self.enter_context(
            self.spark.start("spark-class", command, log, SPARK_LOCAL_IP=host)
        )


class Application:
    """The folders and settings of a test's Spark application, and what its event log shows."""

    def __init__(self, folder):
        self.folder = folder
        self.out = folder / "out"
        self.gates = folder / "gates"
        self.event_logs = folder / "events"
        self.gates.mkdir()
        self.event_logs.mkdir()

    def options(self, settings=None):
        shared = {
            "spark.ui.enabled": "false",
            "spark.driver.memory": "700m",
            "spark.executor.memory": "1100m",
            "spark.executor.cores": 1,
            "spark.scheduler.minRegisteredResourcesRatio": 1,
            "spark.cores.max": 2,
            "spark.sql.files.minPartitionNum": 8,
            "spark.sql.warehouse.dir": self.folder / "warehouse",
            "spark.eventLog.enabled": "true",
            "spark.eventLog.dir": self.event_logs.as_uri(),
            "spark.eventLog.compress": "false",
            "spark.eventLog.rolling.enabled": "false",
            "spark.hadoop.fs.stall.impl": "io.tailbound.engine.spark.StallingFileSystem",
            "spark.hadoop.fs.stall.gates": self.gates,
        }
        for side in ("driver", "executor"):
            shared[f"spark.{side}.extraClassPath"] = TEST_CLASSES
            shared[f"spark.{side}.extraJavaOptions"] = QUICK_JVM
        pairs = (shared | (settings or {})).items()
        return [word for key, value in pairs for word in ("--conf", f"{key}={value}")]

    def submit(self, spark, master, arguments, settings=None, options=()):
        command = ["--master", master, *options, *self.options(settings), JAR, *arguments]
        return spark.start("spark-submit", command, self.folder / "submit.log")

    def close_gate(self, name):
        """Makes the next scan, or write, on a stall: URI stop half way."""
        (self.gates / name).touch()

    def stalled_pid(self, driver, name):
        taken = driver.wait_for(lambda: list(self.gates.glob(f"{name}.*")), f"a {name}")
        return int(taken[0].suffix[1:])

    def read(self, name):
        return json.loads((self.out / name).read_text())

    def events(self, kind):
        lines = [
            line
            for log in self.event_logs.glob("[!.]*")
            for line in log.read_text().splitlines(keepends=True)
            if line.startswith(f'{{"Event":"SparkListener{kind}"') and line.endswith("\n")
        ]
        return [json.loads(line) for line in lines]

    def cancelled_jobs(self):
        results = [job["Job Result"] for job in self.events("JobEnd")]
        return [r for r in results if "cancelled" in r.get("Exception", {}).get("Message", "")]
