"""What a user does in the editor, in few words."""

from playwright.sync_api import expect

SMALLEST_SCREEN = {"width": 1280, "height": 720}
CLIPBOARD = ["clipboard-read", "clipboard-write"]


class Editor:
    def __init__(self, page, project=None, query=""):
        self.page = page
        self.inspector = page.get_by_role("region", name="Inspector")
        if project:
            page.goto(f"/projects/{project.pk}/{query}")
        self.await_results()

    def await_results(self):
        expect(self.page.locator(".ed-screen")).to_have_attribute("data-results", "current")

    def await_save(self, state="saved"):
        expect(self.page.locator(".ed-save")).to_have_attribute("data-state", state)

    def line(self, part_id):
        return self.page.locator(f'.ed-tree [data-id="{part_id}"]')

    def field(self, name):
        return self.inspector.locator(f'[data-field="{name}"]').locator("input, select")

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def choose(self, key, text):
        """Open a list with a key, narrow it and take its first item."""
        self.press(key)
        self.page.keyboard.insert_text(text)
        self.press("Enter")

    def select(self, part_id):
        self.choose("Control+k", part_id)
        expect(self.line(part_id)).to_have_attribute("aria-selected", "true")

    def enter(self, name, text):
        self.field(name).first.fill(text)
        self.press("Enter")

    def paste(self, text):
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.press("Control+v")

    def values(self, name):
        return [cell.input_value() for cell in self.field(name).all()]


def compose(page, *stages):
    """Type through an IME: the last stage is the candidate, confirmed by an Enter that the field must ignore."""
    keyboard = page.context.new_cdp_session(page)
    for text in stages[:-1]:
        keyboard.send(
            "Input.imeSetComposition", {"text": text, "selectionStart": len(text), "selectionEnd": len(text)}
        )
    keyboard.send("Input.dispatchKeyEvent", {"type": "keyDown", "key": "Enter", "windowsVirtualKeyCode": 229})
    keyboard.send("Input.insertText", {"text": stages[-1]})


def stored(project, part_id):
    """A part as the database holds it."""
    from projects.designs import load_design

    design = load_design(project)
    elements = [element for system in design.get("systems", []) for element in system["elements"]]
    return next(part for part in elements + design.get("rooms", []) if part["id"] == part_id)
