"""What a user chooses about a submittal."""

from dataclasses import dataclass

from ductnoise.i18n import N_

# In the order printed.
SECTIONS = {
    "cover": N_("Cover"),
    "contents": N_("Contents"),
    "summary": N_("Summary"),
    "text": N_("Your own sections"),
    "recommendations": N_("Recommendations"),
    "before_after": N_("Before and after"),
    "verdict": N_("Summary of results"),
    "plans": N_("Marked-up plans"),
    "cases": N_("Operating cases"),
    "assessment": N_("Assessment at the neighbours"),
    "uncertainty": N_("How sure"),
    "commissioning": N_("Measured on site"),
    "criteria": N_("Design criteria"),
    "method": N_("Method and assumptions"),
    "schematics": N_("System schematics"),
    "receivers": N_("Charts and ranked sources"),
    "sheets": N_("Calculation sheets"),
    "route_sheets": N_("Route sheets"),
    "between_rooms": N_("Level differences between rooms"),
    "site": N_("Site plan"),
    "findings": N_("Findings"),
    "equipment": N_("Schedule of machines and boxes"),
    "schedule": N_("Silencer schedule"),
    "tender": N_("Tender schedule"),
    "sources": N_("Formulas and their sources"),
}
REPORT_SECTIONS = ("summary", "text", "recommendations", "before_after")
#: What is printed when nothing is chosen.
USUAL_SECTIONS = tuple(name for name in SECTIONS if name not in (*REPORT_SECTIONS, "route_sheets", "tender"))
_FOR_A_CLIENT = (
    "cover",
    *REPORT_SECTIONS,
    "plans",
    "assessment",
    "uncertainty",
    "commissioning",
    "method",
    "site",
    "findings",
)
PRESETS = {
    "client": (N_("Client report"), _FOR_A_CLIENT),
    "checker": (
        N_("Checker's calculation"),
        tuple(name for name in SECTIONS if name not in (*REPORT_SECTIONS, "tender")),
    ),
    "everything": (N_("Everything"), tuple(SECTIONS)),
}
MEDIA_TYPES = {
    "pdf": "application/pdf",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",  # the route sheets alone
}
SHEET_CASES = ("governing", "all")
PAPERS = {"a4": "A4", "letter": "Letter"}


def usual_paper(units: str) -> str:
    return "letter" if units == "us" else "a4"


@dataclass(frozen=True)
class Options:
    language: str = "en"
    paper: str = "a4"
    sections: tuple[str, ...] = USUAL_SECTIONS
    notes: bool = False  # the designer's own, which may be private
    units: str = "si"
    all_cases: bool = False  # a receiver's pages in every case, and not only in the one that governs
    case: str = ""  # of the report's own sections and the route sheets; none for those that govern
    ending: str = "pdf"

    def wants(self, section: str) -> bool:
        """The sheets bring the formulas with them, because their rows cite those by number."""
        return section in self.sections or (section == "sources" and "sheets" in self.sections)

    @property
    def prints_all_cases(self) -> bool:
        return self.all_cases and (self.wants("receivers") or self.wants("sheets"))

    @property
    def has_report(self) -> bool:
        return any(map(self.wants, REPORT_SECTIONS))

    @property
    def is_for_client(self) -> bool:
        """Without the calculation sheets, a report is read by people who will never open the design."""
        return self.has_report and not self.wants("sheets")
