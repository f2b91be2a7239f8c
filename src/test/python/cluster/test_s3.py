"""The problem, the table and --out on s3a:, through Hadoop's own connector."""

import copy
import io
import json
import os
import re
import signal
import urllib.request
from pathlib import Path

import pandas as pd
import pytest
from book import ALPHA, CAPITAL, MAX_EXPOSURE, PROBLEM
from processes import Process, free_port, local_json, maven_jar

from cutting_planes import optimum
from platform_support import ROOT, SMALL, SMALL_OBJECTIVE, VENVS, same, small_table

pytestmark = pytest.mark.platforms

SECRET = "hush-hush"
MANY_FILES = int(os.environ.get("TAILBOUND_S3_FILES", 300))
RESULT_FILES = ["lines.csv", "report.html", "result.json", "result.xlsx"]
# The connector of the Hadoop in Spark 4.1, and the libraries that it was built with.
CONNECTOR = [
    ("org.apache.hadoop", "hadoop-aws", "3.4.2"),
    ("software.amazon.awssdk", "bundle", "2.29.52"),
    ("software.amazon.s3.analyticsaccelerator", "analyticsaccelerator-s3", "1.2.1"),
]
FOREVER = -1


class S3:
    def __init__(self, spark):
        self.spark = spark
        self.port = free_port()
        # The endpoint, the region and the credentials are all given, so that none is looked up.
        s3a = {
            "endpoint": f"http://127.0.0.1:{self.port}",
            "endpoint.region": "us-east-1",
            "path.style.access": "true",
            "connection.ssl.enabled": "false",
            "aws.credentials.provider": "org.apache.hadoop.fs.s3a.SimpleAWSCredentialsProvider",
            "access.key": "dummy",
            "secret.key": SECRET,
            # The connector gives up at once, so that the faults reach tailbound.
            "attempts.maximum": 0,
            "retry.limit": 0,
            "retry.throttle.limit": 0,
        }
        self.settings = {f"spark.hadoop.fs.s3a.{key}": value for key, value in s3a.items()}
        jars = [str(maven_jar(*artifact)) for artifact in CONNECTOR]
        self.settings["spark.driver.extraClassPath"] = os.pathsep.join(jars)

    def request(self, method, path, data=None):
        # Moto checks no signature, but takes a request with none for a stranger's.
        headers = {
            "Authorization": "AWS4-HMAC-SHA256 Credential=dummy/20260101/us-east-1/s3/aws4_request",
            "Content-Type": "application/octet-stream",
        }
        url = f"http://127.0.0.1:{self.port}/{path}"
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(urllib.request.Request(url, data, headers, method=method)) as answer:
            return answer.read()

    def put(self, key, content):
        if isinstance(content, pd.DataFrame):
            content = content.to_parquet(index=False)
        self.request("PUT", f"book/{key}", content)

    def files(self, folder):
        """The files right in a folder, by name."""
        listing = self.request("GET", f"book?list-type=2&delimiter=/&prefix={folder}/").decode()
        keys = re.findall("<Key>([^<]*[^/])</Key>", listing)
        return {key.rpartition("/")[2]: self.request("GET", f"book/{key}") for key in keys}

    def inject(self, *rules):
        keys = ("pattern", "times", "status")
        body = json.dumps([dict(zip(keys, rule, strict=True)) for rule in rules])
        self.request("PUT", "_faults", body.encode())

    def requests(self):
        return local_json(self.port, "_requests")["requests"]

    def submit(self, app, *arguments):
        return app.submit(self.spark, "local[2]", arguments, self.settings)

    def run(self, app, exit_code, *arguments):
        with self.submit(app, *arguments) as driver:
            driver.expect_exit(exit_code)
        assert SECRET not in driver.output()
        return driver.output()


@pytest.fixture(scope="module")
def server(sparks, tmp_path_factory):
    spark = copy.copy(sparks["spark4"])
    kept = {k: v for k, v in spark.env.items() if not re.search("(?i)^aws_|_proxy$", k)}
    spark.env = kept | {"AWS_EC2_METADATA_DISABLED": "true"}
    s3 = S3(spark)
    command = [VENVS / "s3/bin/python", Path(__file__).with_name("s3_server.py"), s3.port]
    with Process(command, tmp_path_factory.mktemp("s3") / "log", spark.env) as process:
        process.wait_for(lambda: local_json(s3.port, "_requests"), "the S3 server")
        s3.request("PUT", "book")
        s3.put("small/problem.yaml", json.dumps(SMALL | {"scenarios": {"path": "t"}}).encode())
        s3.put("small/t/part-0.parquet", small_table()[:5])
        s3.put("small/t/part-1.parquet", small_table()[5:])
        yield s3


@pytest.fixture
def s3(server):
    server.inject()
    return server


def solve_small(out, *more):
    return ["solve", "s3a://book/small/problem.yaml", "--out", f"s3a://book/{out}", *more]


def test_simulate_prepare_and_solve_stay_on_s3_and_keep_no_secret(s3, app):
    s3.put("model.yaml", (ROOT / "conf/model.yaml").read_bytes())
    s3.put("problem.yaml", PROBLEM.encode())
    drawn, problem = "s3a://book/drawn", "s3a://book/problem.yaml"

    s3.run(app, 0, "simulate", "s3a://book/model.yaml", "--rows", 20_000, "--out", drawn)
    s3.run(app, 0, "prepare", problem, "--scenarios", drawn, "--out", "s3a://book/table")
    s3.run(app, 0, "solve", problem, "--out", "s3a://book/out", "--verbose")

    parts = [data for name, data in s3.files("drawn").items() if name.endswith(".parquet")]
    results = pd.concat(pd.read_parquet(io.BytesIO(part)) for part in parts).to_numpy()
    files = s3.files("out")
    result = json.loads(files["result.json"])
    assert sorted(files) == [*RESULT_FILES, "run.json"]
    assert (result["scenarios"], result["input"]["runner"]) == (20_000, "columnar")
    assert result["objective"]["value"] == same(optimum(results, (0, MAX_EXPOSURE), ALPHA, CAPITAL))
    assert [name for name, content in files.items() if SECRET.encode() in content] == []


def test_faults_that_pass_change_nothing(s3, app):
    rules = [
        ("GET .*problem.yaml", 1, 503),
        ("GET .*prefix=small(/|%2F)t", 1, 500),
        ("GET .*part-1.parquet", 2, 503),
        ("PUT .*tailbound-new.*/report.html", 1, 503),
        ("PUT /book/passing/lines.csv", 1, 500),
    ]
    s3.inject(*rules)

    s3.run(app, 0, *solve_small("passing"))

    assert sum(bool(request["fault"]) for request in s3.requests()) == sum(r[1] for r in rules)
    files = s3.files("passing")
    assert sorted(files) == [*RESULT_FILES, "run.json"]
    assert json.loads(files["result.json"])["objective"]["value"] == same(SMALL_OBJECTIVE)


@pytest.mark.parametrize(
    ("status", "exit_code", "words"),
    [(503, 1, "run again later"), (403, 2, "part-1.parquet: permission is denied")],
)
def test_a_fault_that_lasts_is_told_from_bad_input(status, exit_code, words, s3, app):
    s3.inject(("GET .*part-1.parquet", FOREVER, status))

    s3.run(app, exit_code, *solve_small(f"lasting-{status}"))

    run = json.loads(s3.files(f"lasting-{status}")["run.json"])
    assert run["exit_code"] == exit_code
    assert words in run["message"]
    assert "corrupt" not in run["message"]


@pytest.mark.parametrize(
    ("path", "words"),
    [("book/absent", "no such file"), ("absent/t", "does not exist"), ("book/cut", "cut short")],
)
def test_a_missing_or_damaged_table_is_bad_input(path, words, s3, app):
    s3.put("cut/part-0.parquet", small_table())
    s3.put("cut/part-1.parquet", small_table().to_parquet()[:500])

    assert words in s3.run(app, 2, *solve_small("bad", "--scenarios", f"s3a://{path}"))


def test_a_killed_run_never_leaves_files_of_two_runs(s3, app):
    def kill_at(request):
        s3.inject((request, 1, "hold"))
        with s3.submit(app, *solve_small("killed")) as driver:
            driver.wait_for(lambda: any(each["fault"] for each in s3.requests()), request)
            driver.popen.send_signal(signal.SIGKILL)
            driver.expect_exit(-signal.SIGKILL)
        return result_files()

    def result_files():
        return {name: data for name, data in s3.files("killed").items() if name in RESULT_FILES}

    s3.run(app, 0, *solve_small("killed", "--set", "limits.capital.max=30"))
    earlier = result_files()
    assert sorted(earlier) == RESULT_FILES

    assert kill_at("PUT .*tailbound-new.*/report.html") == earlier

    between = kill_at("PUT /book/killed/result.json")
    assert sorted(between) == ["lines.csv", "report.html", "result.xlsx"]
    assert not set(between.values()) & set(earlier.values())
    assert b".tailbound-swap/earlier" in s3.files("killed")["INCOMPLETE-WRITE.txt"]

    mix = ["--exposures", "s3a://book/killed/result.json", "--out", "s3a://book/measured"]
    s3.run(app, 0, "evaluate", "s3a://book/small/problem.yaml", *mix)
    assert json.loads(s3.files("measured")["result.json"])["capital"] == same(30)

    # The next run puts the earlier result back, even if it has none of its own.
    s3.run(app, 2, *solve_small("killed", "--set", "bounds.nonsense=1"))
    assert result_files() == earlier
    assert sorted(s3.files("killed")) == [*RESULT_FILES, "run.json"]


def put_many_files(s3, table, layout):
    content = small_table().to_parquet(index=False)
    for number in range(MANY_FILES):
        s3.put(f"{table}/{layout.format(number)}.parquet", content)
    s3.inject()


def check_few_requests_in_turn(s3, table):
    requests = s3.requests()
    # The first request is of the thread that runs the command.
    driver = requests[0]["thread"]
    in_turn = [each for each in requests if each["thread"] == driver and table in each["line"]]
    print(f"{MANY_FILES} files: {len(requests)} requests, {len(in_turn)} for the table in turn")
    assert driver is not None
    assert len(in_turn) < 25 + MANY_FILES / 100


@pytest.mark.parametrize(
    ("layout", "path"), [("part-{}", ""), ("k={}/part", "/*/*.parquet"), ("k={}/part", "")]
)
def test_the_driver_makes_no_request_in_turn_for_each_file(layout, path, s3, app):
    table = f"many-{len(layout)}"
    put_many_files(s3, table, layout)

    s3.run(app, 0, *solve_small("counted", "--scenarios", f"s3a://book/{table}{path}"))

    check_few_requests_in_turn(s3, table)
    result = json.loads(s3.files("counted")["result.json"])
    assert (result["scenarios"], result["objective"]["value"]) == (
        10 * MANY_FILES,
        same(SMALL_OBJECTIVE),
    )


def test_nor_does_it_to_prepare_them(s3, app):
    put_many_files(s3, "crumbs", "part-{}")
    source = ["s3a://book/small/problem.yaml", "--scenarios", "s3a://book/crumbs"]

    s3.run(app, 0, "prepare", *source, "--out", "s3a://book/gathered")

    check_few_requests_in_turn(s3, "crumbs")
    parts = [data for name, data in s3.files("gathered").items() if name.endswith(".parquet")]
    assert sum(len(pd.read_parquet(io.BytesIO(part))) for part in parts) == 10 * MANY_FILES
    s3.run(app, 2, "prepare", *source, "--out", "s3a://book/crumbs", "--overwrite")
