"""Workers that die, messages that come twice, and a full disk."""

import hashlib
import os
import signal

from tests.support import site
from tests.support.servers import wait_for

GROUP = "waiting"


def outcome(jobs):
    return [(job["task"], job["status"], job["attempts"]) for job in jobs]


def is_running(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


def published(stage, docket):
    return stage.site.api(f"filings/{docket}/")["documents"]


def assert_whole(stage, docket):
    [document] = published(stage, docket)
    content = stage.site.get(document["url"])
    assert hashlib.sha256(content).hexdigest() == document["sha256"]
    assert "Northfield" in site.pdf_pages(content)[0]


def test_a_worker_killed_mid_compute_loses_nothing(stage):
    stage.settled(docket := stage.draft())
    stage.hold("compute")
    stage.staff(f"edit({docket!r}, '7.5')")
    stage.reached("compute")
    stage.site.kill(stage.worker)
    stage.release("compute")
    assert stage.cap(docket) == "2.0"
    stage.start_worker()
    assert outcome(stage.settled(docket))[2:] == [
        ("filings.recompute", "done", 2),
        ("filings.render", "done", 1),
    ]
    assert (stage.cap(docket), stage.staff(f"filing({docket!r}).runs.count()")) == ("7.0", 1)


def test_a_worker_killed_with_half_a_pdf_written_publishes_none_of_it(stage):
    stage.settled(docket := stage.draft())
    stage.hold("render")
    stage.file(docket)
    os.kill(stage.reached("render"), signal.SIGKILL)
    assert published(stage, docket) == []
    assert stage.site.status(f"/filings/{docket}/r1/rate-schedules.pdf") == 404
    stage.release("render")
    assert outcome(stage.settled(docket))[-1] == ("filings.render", "done", 2)
    assert_whole(stage, docket)


def test_a_message_delivered_twice_is_worked_on_once(stage):
    stage.hold("compute")
    docket = stage.draft()
    stage.reached("compute")
    [job] = stage.staff(f"jobs({docket!r})")
    again = f"bool(app.send_task({job['task']!r}, args=[{job['id']}]))"
    stage.staff(again)
    stage.settled(stage.draft())  # which is behind that message, on the one free process
    stage.release("compute")
    stage.settled(docket)
    stage.staff(again)
    stage.settled(stage.draft())
    assert {(each["status"], each["attempts"]) for each in stage.settled(docket)} == {("done", 1)}
    assert stage.staff(f"filing({docket!r}).runs.count()") == 1


def test_full_storage_fails_the_job_visibly_and_it_can_be_tried_again(stage):
    stage.settled(docket := stage.draft())
    before = set(stage.site.home.glob("files/documents/*/*"))
    (full := stage.site.home / "full").touch()
    stage.file(docket)
    assert (
        stage.settled(docket)[-1]["error"]
        == "The file could not be stored: No space left on device."
    )
    assert stage.staff(f"len(site.standing({docket!r}).failed_jobs)") == 1
    assert (published(stage, docket), set(stage.site.home.glob("files/documents/*/*"))) == (
        [],
        before,
    )
    full.unlink()
    stage.staff(f"documents.retry_documents(filing=filing({docket!r}), user=None)")
    assert stage.settled(docket)[-1]["status"] == "done"
    assert_whole(stage, docket)


def test_rates_and_filed_pdfs_are_served_with_no_worker_and_no_queue(stage):
    stage.settled(docket := stage.filed())
    wait_for(lambda: stage.site.status("/readyz") == 200, "readiness")
    stage.site.kill(stage.worker)
    if stage.redis:
        stage.redis.stop()
    try:
        assert (
            stage.site.api("areas/northfield/rates/?on=2030-06-01")["charges"][0]["rate"] == "20.00"
        )
        assert b"Monthly charge" in stage.site.get("/rates/northfield/?on=2030-06-01")
        assert_whole(stage, docket)
        wait_for(lambda: stage.site.status("/readyz") == 503, "the readiness check to notice")
        assert stage.site.status("/healthz") == 200
    finally:
        if stage.redis:
            stage.redis.start()
        stage.start_worker()
    wait_for(lambda: stage.site.status("/readyz") == 200, "readiness again")


def test_a_job_that_hangs_is_failed_and_its_process_freed(stage):
    stage.site.kill(stage.worker)
    stage.site.env["RATECASE_JOB_LIMIT"] = "1"
    stage.hold("compute")
    stage.start_worker()
    del stage.site.env["RATECASE_JOB_LIMIT"]
    docket = stage.draft()
    hung = stage.reached("compute")
    [job] = stage.settled(docket)
    assert (job["status"], job["attempts"]) == ("failed", 1)
    assert "stopped after 1 seconds" in job["error"]
    wait_for(lambda: not is_running(hung), "the hung process to be ended")
    stage.release("compute")
    stage.site.kill(stage.worker)
    stage.start_worker()
