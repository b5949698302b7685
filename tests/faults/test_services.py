"""PostgreSQL and Redis going away under a running installation."""

from tests.support.servers import wait_for

SET_UPS = ["services"]
GROUP = "waiting"


def test_an_edit_is_kept_while_redis_is_down_and_computed_once_it_is_back(stage):
    stage.settled(docket := stage.draft())
    stage.redis.stop()
    assert stage.staff(f"edit({docket!r}, '4.5')") is None
    job = stage.staff(f"jobs({docket!r})")[-1]
    assert (job["status"], job["sent_at"]) == ("queued", None)
    stage.redis.start()
    assert {(job["status"], job["attempts"]) for job in stage.settled(docket)} == {("done", 1)}
    assert stage.cap(docket) == "4.0"


def test_a_worker_with_a_job_in_hand_outlives_redis(stage):
    stage.settled(docket := stage.draft())
    stage.hold("compute")
    stage.staff(f"edit({docket!r}, '3.5')")
    stage.reached("compute")
    seen = len(stage.worker.log.read_text())
    stage.redis.stop()
    wait_for(lambda: "broker lost" in stage.worker.log.read_text()[seen:], "the worker to notice")
    stage.redis.start()
    stage.release("compute")
    assert {job["status"] for job in stage.settled(docket)} == {"done"}
    assert stage.worker.poll() is None


def test_a_message_that_redis_lost_is_sent_again(stage):
    stage.site.kill(stage.worker)
    docket = stage.draft()
    assert stage.staff(f"jobs({docket!r})")[0]["sent_at"]
    stage.redis.stop()
    stage.redis.start()
    stage.start_worker()
    assert [(job["status"], job["attempts"]) for job in stage.settled(docket)] == [("done", 1)] * 2


def test_a_job_and_the_site_outlive_a_crash_of_postgresql(stage):
    stage.settled(docket := stage.draft())
    rates = stage.site.api(route := "areas/northfield/rates/?on=2030-06-01")
    stage.hold("compute")
    stage.staff(f"edit({docket!r}, '3.5')")
    stage.reached("compute")
    stage.postgres.stop()
    stage.release("compute")
    assert stage.site.status("/healthz") == 503
    wait_for(lambda: "lost the database" in stage.worker.log.read_text(), "the worker to notice")
    stage.postgres.start()
    assert [stage.site.api(route) for _ in range(20)] == [rates] * 20
    assert [(job["status"], job["attempts"]) for job in stage.settled(docket)[2:]] == [
        ("done", 2),
        ("done", 1),
    ]
    assert (stage.cap(docket), stage.staff(f"filing({docket!r}).runs.count()")) == ("3.0", 1)
