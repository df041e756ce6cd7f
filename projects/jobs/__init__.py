"""Background jobs: module-level functions `work(run, **arguments)` that return a dict or a `File`.

A job runs again if its worker dies, so it should only compute and leave changes to whoever reads its result.
"""

from projects.jobs.queue import File, Run, cancel, claim, enqueue, file_response, run_pending

__all__ = ["File", "Run", "cancel", "claim", "enqueue", "file_response", "run_pending"]
