from projects.models.documents import KeptPdf
from projects.models.jobs import Job
from projects.models.network import Element, Path, Project, Room, Source, System
from projects.models.reviews import Comment, Decision, ReviewLink, Thread, Visit
from projects.models.revisions import Revision, Snapshot
from projects.models.site import SiteDrawing

__all__ = [
    "Comment",
    "Decision",
    "Element",
    "Job",
    "KeptPdf",
    "Path",
    "Project",
    "ReviewLink",
    "Revision",
    "Room",
    "SiteDrawing",
    "Snapshot",
    "Source",
    "System",
    "Thread",
    "Visit",
]
