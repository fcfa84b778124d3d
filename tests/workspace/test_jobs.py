from ncca_tui import InputError, load
from ncca_tui.workspace.jobs import Job


def finished(job):
    job.start().ended.result(timeout=60)
    return job


def test_a_job_keeps_its_result():
    assert finished(Job(lambda progress: 7)).result == 7


def test_a_refusal_becomes_the_jobs_error():
    assert isinstance(finished(Job(lambda progress: load("256"))).error, InputError)


def test_a_stopped_job_ends_at_its_next_report():
    def work(progress):
        progress("Counting", 0.5)
        return 7

    job = Job(work)
    job.stop()
    assert finished(job).result is None
