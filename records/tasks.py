from celery import shared_task

from records import jobs


@shared_task
def run_job(job_id: int) -> None:
    jobs.run(job_id)


@shared_task
def requeue_unfinished() -> None:
    jobs.requeue_unfinished()
