from projects.models.data_sheets import DataSheet
from projects.models.documents import KeptPdf
from projects.models.drawings import Drawing, KeptPage
from projects.models.jobs import Job
from projects.models.network import Element, Path, Project, Room, Source, System
from projects.models.reviews import Comment, Decision, ReviewLink, Thread, Visit
from projects.models.revisions import Revision, Snapshot
from projects.models.schedules import ScheduleMapping
from projects.models.writing import Baseline, Picture, Section

__all__ = [
    "Baseline",
    "Comment",
    "DataSheet",
    "Decision",
    "Drawing",
    "Element",
    "Job",
    "KeptPage",
    "KeptPdf",
    "Path",
    "Picture",
    "Project",
    "ReviewLink",
    "Revision",
    "Room",
    "ScheduleMapping",
    "Section",
    "Snapshot",
    "Source",
    "System",
    "Thread",
    "Visit",
]
