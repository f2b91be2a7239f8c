"""A notebook's stop button, which raises KeyboardInterrupt and itself cancels nothing."""

import signal
import threading

import pytest

import tailbound
from platform_support import SMALL, SMALL_OBJECTIVE, same, small_table, wait_for


def test_an_interrupt_cancels_the_job_and_keeps_the_session(spark):
    endless = spark.range(0, 10**15, 1, 1).selectExpr("sin(id) AS a")
    active_jobs = spark.sparkContext.statusTracker().getActiveJobsIds

    def press_stop():
        wait_for(active_jobs, "the scan")
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    pysparks = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=press_stop).start()
    with pytest.raises(KeyboardInterrupt):
        tailbound.solve(endless, **SMALL)
    signal.signal(signal.SIGINT, pysparks)

    wait_for(lambda: not active_jobs(), "the job to be cancelled")
    assert tailbound.solve(small_table(), **SMALL).objective == same(SMALL_OBJECTIVE)
