"""spark-submit on a YARN of one node, in both deploy modes, with the problem sent by --files."""

import copy
import os
import re
import signal
import socket

import pytest
from processes import Process, free_port, hadoop_classpath, maven_jar, write_hadoop_settings

from platform_support import QUICK_JVM, ROOT

pytestmark = pytest.mark.platforms

LISTENERS = [
    *(f"resourcemanager.{name}address" for name in ("", "scheduler.", "resource-tracker.")),
    *(f"resourcemanager.{name}.address" for name in ("admin", "webapp")),
    *(f"nodemanager.{name}address" for name in ("", "localizer.", "webapp.")),
]
# The servers need these, and neither Spark nor the mini cluster's jar has them.
SERVER_LIBRARIES = [
    ("javax.xml.bind", "jaxb-api", "2.3.1"),
    ("javax.activation", "javax.activation-api", "1.2.0"),
    ("org.bouncycastle", "bcprov-jdk18on", "1.78.1"),
    ("org.bouncycastle", "bcpkix-jdk18on", "1.78.1"),
    ("org.bouncycastle", "bcutil-jdk18on", "1.78.1"),
]


class Yarn:
    def __init__(self, spark, folder):
        self.folder = folder
        self.spark = copy.copy(spark)
        self.spark.env = spark.env | {"HADOOP_CONF_DIR": str(folder / "conf")}
        settings = {f"yarn.{name}": f"127.0.0.1:{free_port()}" for name in LISTENERS} | {
            "hadoop.tmp.dir": folder,
            "yarn.resourcemanager.hostname": "127.0.0.1",
            "yarn.nodemanager.hostname": "127.0.0.1",
            "yarn.nodemanager.log-dirs": folder / "logs",
            "yarn.nodemanager.env-whitelist": "JAVA_HOME,PATH",
            "yarn.nodemanager.resource.memory-mb": 8192,
            "yarn.nodemanager.vmem-check-enabled": "false",
            "yarn.nodemanager.disk-health-checker.enable": "false",
            "yarn.scheduler.capacity.root.queues": "default",
            "yarn.scheduler.capacity.root.default.capacity": 100,
            "yarn.scheduler.capacity.maximum-am-resource-percent": 1,
        }
        (folder / "conf").mkdir()
        files = ("core-site.xml", "yarn-site.xml", "capacity-scheduler.xml")
        write_hadoop_settings(folder / "conf", files, settings)
        (folder / "conf/log4j2.properties").write_text(
            "appender.out.type=Console\nappender.out.name=out\n"
            "rootLogger.level=info\nrootLogger.appenderRef.out.ref=out\n"
        )

    def start(self, server):
        libraries = [str(maven_jar(*artifact)) for artifact in SERVER_LIBRARIES]
        classpath = os.pathsep.join(
            [hadoop_classpath(self.spark, self.folder / "conf"), *libraries]
        )
        java = ["java", f"@{ROOT}/conf/jvm.options", *QUICK_JVM.split(), "-Xmx400m"]
        main = f"org.apache.hadoop.yarn.server.{server.lower()}.{server}"
        return Process([*java, "-cp", classpath, main], self.folder / server, self.spark.env)

    def submit(self, app, mode, book, *more):
        # Only the copy that --files sends has this name, relative to the driver's folder.
        arguments = ["solve", "problem.yaml", "--scenarios", f"stall:{book.folder}/table"]
        settings = {
            "spark.yarn.jars": f"local:{self.spark.home}/jars/*",
            "spark.yarn.stagingDir": (app.folder / "staging").as_uri(),
            "spark.yarn.am.extraJavaOptions": QUICK_JVM,
            "spark.yarn.appMasterEnv.SPARK_LOCAL_IP": "127.0.0.1",
            "spark.executorEnv.SPARK_LOCAL_IP": "127.0.0.1",
            "spark.executor.instances": 2,
        }
        options = ["--deploy-mode", mode, "--files", book.problem]
        command = [*arguments, "--out", app.out, *more]
        return app.submit(self.spark, "yarn", command, settings, options)

    def attempts(self):
        """How many times the latest application was started."""
        latest = max((self.folder / "logs").iterdir())
        return len({container.name.split("_")[-2] for container in latest.iterdir()})


@pytest.fixture(scope="module")
def yarn(sparks, tmp_path_factory):
    yarn = Yarn(sparks["spark4"], tmp_path_factory.mktemp("yarn"))
    with yarn.start("ResourceManager") as manager, yarn.start("NodeManager") as node:
        manager.wait_for(lambda: "registered with capability" in manager.output(), "the node")
        node.wait_for(lambda: "Registered with ResourceManager" in node.output(), "the node")
        yield yarn


def final_status(client):
    return re.findall(r"final status: (\w+)", client.output())[-1]


def test_in_client_mode_a_lost_executor_changes_nothing(yarn, book, app):
    app.close_gate("scan")

    with yarn.submit(app, "client", book) as driver:
        os.kill(app.stalled_pid(driver, "scan"), signal.SIGKILL)
        driver.expect_exit(0)

    book.check(app.read("result.json"))
    reasons = {task["Task End Reason"]["Reason"] for task in app.events("TaskEnd")}
    assert "ExecutorLostFailure" in reasons


def test_in_client_mode_bad_input_is_the_exit_code(yarn, book, app):
    with yarn.submit(app, "client", book, "--set", "bounds.nonsense=1") as driver:
        driver.expect_exit(2)

    assert app.read("run.json")["exit_code"] == 2


def test_in_cluster_mode_the_application_succeeds(yarn, book, app):
    with yarn.submit(app, "cluster", book) as client:
        client.expect_exit(0)

    book.check(app.read("result.json"))
    assert (final_status(client), yarn.attempts()) == ("SUCCEEDED", 1)


@pytest.mark.parametrize(
    ("mistake", "exit_code"),
    [(["--nonsense"], 2), (["--set", "bounds.nonsense=1"], 2), (["--set", "bounds.min=29"], 3)],
)
def test_in_cluster_mode_a_final_failure_is_attempted_once(mistake, exit_code, yarn, book, app):
    with yarn.submit(app, "cluster", book, *mistake) as client:
        client.expect_exit(1)

    assert (final_status(client), yarn.attempts()) == ("FAILED", 1)
    assert app.read("run.json")["exit_code"] == exit_code
    assert f"tailbound ended with exit code {exit_code}" in client.output()


def test_in_cluster_mode_a_fault_that_may_pass_is_attempted_again(yarn, book, app):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        terms = f"hdfs://127.0.0.1:{deaf.getsockname()[1]}/terms.csv"
        with yarn.submit(app, "cluster", book, "--set", f"lines={terms}") as client:
            client.expect_exit(1)

    assert (final_status(client), yarn.attempts()) == ("FAILED", 2)
    assert app.read("run.json")["exit_code"] == 1
