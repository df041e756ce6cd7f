"""Who may use each route. test_access.py tries every one as every kind of visitor, and fails on one not listed.

A key is a route's name (`*` matches several), or its path if it has none. Give each method its audience.
`project_id`, `revision_id`, `job_id` and the other parameters in `World.parameters` are filled in; pass any
other by name, as a value or as a function of the `World`. `query` is a query string. Bodies are empty: being
let in and told that the body is wrong counts as allowed.
"""

ANYONE = {"owner", "editor", "viewer", "outsider", "link holder", "stranger"}
# Routes that name nothing of a firm's, where the outsider acts in their own firm.
SIGNED_IN = {"owner", "editor", "viewer", "outsider"}
ANY_EDITOR = {"owner", "editor", "outsider"}
ANY_OWNER = {"owner", "outsider"}
# Routes that name something of the firm's.
MEMBERS = {"owner", "editor", "viewer"}
EDITORS = {"owner", "editor"}
OWNER = {"owner"}
LINK_HOLDER = {"link holder"}
NOBODY = set()

_PARTS = {"systems": "SA", "elements": "duct", "rooms": "office", "sources": "printer", "paths": "wall"}


def route(**entry):
    return entry


def _catalog_entry(world):
    return world.catalog[world.route_name.removeprefix("catalog:").partition("-")[0]].pk


def _data_sheet(world):
    from projects.data_sheets import store
    from tests.plan_files import pdf_of

    return store.add(world.team, pdf_of([""]), "fan.pdf").digest


def _comment(world):
    return world.link.threads.get().comments.create(author="Client", text="Why?").pk


def _section(world):
    project = world.link.revision.project
    section = project.sections.create(team=project.team, title="Scope")
    if world.route_name.endswith("template"):
        project.sections.update(project=None)
    return section.pk


ROUTES = {
    "health": route(GET=ANYONE),
    "set_language": route(POST=ANYONE),
    "api-docs": route(GET=ANYONE),
    "api-schema": route(GET=ANYONE),
    "accounts:login": route(GET=ANYONE, POST=ANYONE),
    "accounts:logout": route(POST=SIGNED_IN),
    "accounts:setup": route(GET=NOBODY, POST=NOBODY),
    "accounts:invitation": route(GET=NOBODY, POST=NOBODY),  # a review link's token is no invitation
    "accounts:sign-up": route(GET=NOBODY, POST=NOBODY),
    "accounts:no-firm": route(GET=SIGNED_IN, POST=SIGNED_IN),
    "accounts:reset": route(GET=ANYONE, POST=ANYONE),
    "accounts:reset-confirm": route(GET=ANYONE, POST=ANYONE, uidb64="MQ"),
    "accounts:password": route(GET=SIGNED_IN, POST=SIGNED_IN),
    "accounts:profile": route(GET=SIGNED_IN, POST=SIGNED_IN),
    "accounts:tokens": route(GET=SIGNED_IN, POST=SIGNED_IN),
    "accounts:revoke-token": route(POST=OWNER),
    "accounts:me": route(GET=SIGNED_IN, PATCH=SIGNED_IN),
    "accounts:team": route(GET=SIGNED_IN),
    "accounts:leave": route(POST=SIGNED_IN),
    "accounts:letterhead": route(GET=ANY_OWNER, POST=ANY_OWNER),
    "accounts:logo": route(GET=MEMBERS),
    "accounts:invite": route(POST=ANY_OWNER),
    "accounts:withdraw": route(POST=OWNER),
    "accounts:role": route(POST=OWNER),
    "accounts:remove": route(POST=OWNER),
    "accounts:reset-link": route(POST=OWNER),
    "projects:list": route(GET=SIGNED_IN),
    "projects:deleted": route(GET=SIGNED_IN),
    "projects:new": route(GET=ANY_EDITOR),
    "projects:create": route(GET=ANY_EDITOR, POST=ANY_EDITOR),
    "projects:editor": route(GET=MEMBERS),
    "projects:details": route(GET=MEMBERS, POST=EDITORS),
    "projects:file": route(GET=MEMBERS),
    "projects:copy": route(POST=EDITORS),
    "projects:delete": route(POST=EDITORS),
    "projects:recover": route(POST=EDITORS, project_id=lambda world: world.deleted.pk),
    "projects:job": route(GET=MEMBERS, POST=EDITORS),
    "api:calculate": route(POST=SIGNED_IN),
    "api:analyse": route(POST=SIGNED_IN),
    "api:level-map": route(POST=SIGNED_IN),
    "api:read-paste": route(POST=SIGNED_IN),
    "api:forms": route(GET=SIGNED_IN),
    "api:projects": route(GET=SIGNED_IN, POST=ANY_EDITOR),
    "api:project": route(GET=MEMBERS, PATCH=EDITORS, DELETE=EDITORS),
    "api:design": route(GET=MEMBERS, PUT=EDITORS),
    "api:latest": route(GET=MEMBERS),
    "api:replaced": route(GET=MEMBERS),
    "api:result": route(GET=MEMBERS),
    "api:analysis": route(GET=MEMBERS),
    "api:copy": route(POST=EDITORS),
    "api:options": route(GET=MEMBERS),
    "api:recover": route(POST=EDITORS, project_id=lambda world: world.deleted.pk),
    **{f"api:{name}": route(GET=MEMBERS, POST=EDITORS) for name in _PARTS},
    **{
        f"api:{name}-detail": route(GET=MEMBERS, PUT=EDITORS, PATCH=EDITORS, DELETE=EDITORS, key=key)
        for name, key in _PARTS.items()
    },
    "api:job": route(GET=MEMBERS),
    "api:job-cancel": route(POST=EDITORS),
    "api:job-file": route(GET=MEMBERS),
    "revisions:list": route(GET=MEMBERS, POST=EDITORS),
    "revisions:compare": route(GET=MEMBERS),
    "revisions:detail": route(GET=MEMBERS, POST=EDITORS),
    "revisions:room": route(GET=MEMBERS, query="id=office"),
    "revisions:file": route(GET=MEMBERS),
    "revisions:restore": route(POST=EDITORS),
    "revisions:revoke-link": route(POST=EDITORS),
    "revisions:delete-comment": route(POST=EDITORS, comment_id=_comment),
    "revisions:api-list": route(GET=MEMBERS, POST=EDITORS),
    "revisions:api-compare": route(GET=MEMBERS),
    "revisions:api-detail": route(GET=MEMBERS),
    "revisions:api-design": route(GET=MEMBERS),
    "revisions:api-result": route(GET=MEMBERS),
    "revisions:api-analysis": route(GET=MEMBERS),
    "revisions:api-restore": route(POST=EDITORS),
    "review:verdict": route(GET=LINK_HOLDER, POST=LINK_HOLDER),
    "review:room": route(GET=LINK_HOLDER, POST=LINK_HOLDER, query="id=office"),
    "review:logo": route(GET=LINK_HOLDER),
    "review:pdf": route(GET=LINK_HOLDER),
    "review:route-workbook": route(GET=LINK_HOLDER),
    "review:plans": route(GET=LINK_HOLDER),
    "review:pdf-job": route(GET=LINK_HOLDER),
    "review:api-links": route(GET=MEMBERS, POST=EDITORS),
    "review:api-link": route(DELETE=EDITORS),
    "review:api-threads": route(GET=MEMBERS),
    "review:api-comment": route(DELETE=EDITORS, comment_id=_comment),
    "review:api-answer": route(POST=EDITORS),
    "review:api-resolve": route(PUT=EDITORS),
    "data-sheets:upload": route(POST=ANY_EDITOR),
    "data-sheets:fill": route(POST=ANY_EDITOR),
    "data-sheets:*": route(GET=MEMBERS, digest=_data_sheet),
    "exchange:*-import": route(GET=ANY_EDITOR),
    "exchange:project": route(GET=MEMBERS),
    "exchange:api-ratings": route(POST=SIGNED_IN),
    "exchange:api-catalog*": route(POST=ANY_EDITOR),
    "exchange:api-network*": route(POST=ANY_EDITOR),
    "exchange:api-replace*": route(POST=EDITORS),
    "exchange:api-merge*": route(POST=EDITORS),
    "exchange:api-mapping": route(GET=ANY_EDITOR, PATCH=ANY_EDITOR, DELETE=ANY_EDITOR),
    "exchange:export": route(GET=MEMBERS, filename="rooms.csv"),
    "exchange:template": route(GET=SIGNED_IN),
    "exchange:design-schema": route(GET=ANYONE),
    "submittal:*": route(GET=MEMBERS, query="sections=cover"),
    "writing:outline": route(GET=MEMBERS, POST=EDITORS),
    "writing:section": route(GET=EDITORS, POST=EDITORS),
    "writing:template": route(GET=EDITORS, POST=EDITORS),
    "writing:picture": route(GET=NOBODY),  # this revision has none
    "review:picture": route(GET=NOBODY),
    "writing:api-sections": route(GET=MEMBERS, POST=EDITORS),
    "writing:api-section": route(PUT=EDITORS, DELETE=EDITORS, section_id=_section),
    "writing:api-outline": route(GET=MEMBERS, PATCH=EDITORS),
    "writing:api-pictures": route(POST=EDITORS),
    "writing:api-issued": route(GET=MEMBERS),
    "writing:api-templates": route(GET=SIGNED_IN, POST=ANY_EDITOR),
    "writing:api-template": route(PUT=EDITORS, DELETE=EDITORS, section_id=_section),
    "options:compare": route(GET=MEMBERS),
    "plans:drawings": route(GET=MEMBERS, POST=EDITORS),
    "plans:drawing": route(GET=MEMBERS, DELETE=EDITORS),
    "plans:differences": route(POST=EDITORS),
    "plans:marked-up": route(POST=MEMBERS),
    "plans:*": route(GET=MEMBERS),
    "site:drawings": route(POST=EDITORS),
    "site:drawing": route(GET=MEMBERS, digest=lambda world: world.drawing.digest),
    "site:*": route(POST=SIGNED_IN),
    "calculators": route(GET=SIGNED_IN),
    "calculator-index": route(GET=SIGNED_IN),
    "calculator": route(POST=SIGNED_IN),
    "checklist:*": route(GET=MEMBERS),
    "commissioning:api-design": route(POST=SIGNED_IN),
    "commissioning:api-meter": route(POST=SIGNED_IN),
    "commissioning:api-adopt": route(POST=EDITORS),
    "commissioning:*": route(GET=MEMBERS),
    "catalog:index": route(GET=SIGNED_IN),
    "catalog:list": route(GET=SIGNED_IN, kind="silencer"),
    "api/v1/catalog/": route(GET=SIGNED_IN),
    "catalog:pick": route(POST=SIGNED_IN),
    "catalog:uses": route(POST=SIGNED_IN),
    "catalog:box-sizes": route(POST=SIGNED_IN),
    "catalog:update": route(POST=SIGNED_IN),
    "listening:draft": route(POST=MEMBERS),
    "listening:wav": route(POST=SIGNED_IN),
    "listening:issued": route(GET=MEMBERS, query="id=office"),
    "listening:link": route(GET=LINK_HOLDER, query="id=office"),
    "listening:link-wav": route(POST=LINK_HOLDER),
    "uncertainty:sample": route(POST=MEMBERS),
    "uncertainty:issued": route(GET=MEMBERS),
    "selection:request": route(GET=SIGNED_IN),
    "selection:slot": route(POST=SIGNED_IN),
    "selection:start": route(POST=EDITORS),
    "selection:tender": route(POST=EDITORS),
    "selection:tender-offers*": route(POST=MEMBERS),
    "selection:tender-file": route(GET=MEMBERS, filename="schedule.csv"),
    "catalog:*-list": route(GET=SIGNED_IN, POST=ANY_EDITOR),
    "catalog:*-detail": route(GET=MEMBERS, PUT=EDITORS, PATCH=EDITORS, DELETE=EDITORS, pk=_catalog_entry),
    "catalog:*-copy": route(POST=EDITORS, pk=_catalog_entry),
}
