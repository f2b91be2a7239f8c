"""The problem, the scenarios and --out on a real HDFS of one node."""

import json

import outputs
import pytest
from processes import Process, free_port, hadoop_classpath, local_json, write_hadoop_settings

from platform_support import QUICK_JVM

pytestmark = pytest.mark.platforms

SECRET = "hush-hush"


class Hdfs:
    def __init__(self, spark, folder):
        self.spark = spark
        self.folder = folder
        self.authority = f"127.0.0.1:{free_port()}"
        self.web_port = free_port()
        self.classpath = hadoop_classpath(spark, folder)
        listeners = ("datanode.", "datanode.http.", "datanode.ipc.")
        settings = {f"dfs.{listener}address": "127.0.0.1:0" for listener in listeners} | {
            "fs.defaultFS": f"hdfs://{self.authority}",
            "dfs.namenode.http-address": f"127.0.0.1:{self.web_port}",
            "hadoop.tmp.dir": folder,
            "dfs.datanode.hostname": "127.0.0.1",
        }
        write_hadoop_settings(folder, ("core-site.xml", "hdfs-site.xml"), settings)

    def start(self, main, *arguments):
        java = ["java", *QUICK_JVM.split(), "-Xmx300m", "-cp", self.classpath]
        log = self.folder / f"{main}.log"
        return Process([*java, f"org.apache.hadoop.{main}", *arguments], log, self.spark.env)

    def is_ready(self):
        state = local_json(self.web_port, "jmx?qry=Hadoop:service=NameNode,name=FSNamesystemState")
        return any(bean.get("CapacityRemaining") for bean in state.get("beans", []))

    def run(self, main, *arguments):
        with self.start(main, *arguments) as process:
            process.expect_exit(0)


@pytest.fixture
def hdfs(sparks, tmp_path_factory):
    hdfs = Hdfs(sparks["spark4"], tmp_path_factory.mktemp("hdfs"))
    name_node, data_node = "hdfs.server.namenode.NameNode", "hdfs.server.datanode.DataNode"
    hdfs.run(name_node, "-format")
    with hdfs.start(name_node) as names, hdfs.start(data_node):
        names.wait_for(hdfs.is_ready, "the data node")
        yield hdfs


def test_a_table_is_written_and_solved_on_hdfs_and_no_password_is_kept(hdfs, book, app):
    def submit(*arguments):
        default = {"spark.hadoop.fs.defaultFS": f"hdfs://{hdfs.authority}"}
        with app.submit(hdfs.spark, "local[2]", arguments, default) as driver:
            driver.expect_exit(0)
        return driver.output()

    submit("prepare", f"file:{book.problem}", "--out", "/book/table")
    hdfs.run("fs.FsShell", "-put", book.problem, "/book")
    uri = f"hdfs://alice:{SECRET}@{hdfs.authority}/book"
    log = submit("solve", f"{uri}/problem.yaml", "--out", f"{uri}/out", "--verbose")
    hdfs.run("fs.FsShell", "-get", "/book/out", app.out)

    files = outputs.texts(app.out)
    assert sorted(files) == outputs.FILES
    book.check(json.loads(files["result.json"]))
    assert json.loads(files["run.json"])["exit_code"] == 0
    assert [name for name, text in (files | {"log": log}).items() if SECRET in text] == []
