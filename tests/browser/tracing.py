"""What a user does on the floor plan, in the coordinates of the office in plan_files."""

from playwright.sync_api import expect

from tests.plan_files import METRES_PER_UNIT, sheet_point


def on_storey(x_m, y_m):
    """Until a sheet is aligned, the storey's origin is the corner of the page."""
    return [value * METRES_PER_UNIT for value in sheet_point(x_m, y_m)]


class Plan:
    def __init__(self, page):
        self.page = page
        self.board = page.locator(".floor-board")
        self.settings = page.locator(".floor-settings")
        self.offers = page.get_by_role("region", name="Offers")

    def await_sheet(self):
        expect(self.board.locator("canvas")).to_have_attribute("data-sheet", "sharp")

    def pixel(self, x_m, y_m):
        left, top, scale = map(float, self.board.get_attribute("data-view").split())
        box = self.board.bounding_box()
        return box["x"] + left + x_m * scale, box["y"] + top - y_m * scale

    def click(self, *points, miss=(3, -2), clicks=1):
        """A hand misses by a few pixels, which snapping must make good."""
        for point in points:
            x, y = self.pixel(*on_storey(*point))
            self.page.mouse.click(x + miss[0], y + miss[1], click_count=clicks)

    def zoom(self, point, notches):
        self.page.mouse.move(*self.pixel(*on_storey(*point)))
        for _ in range(notches):
            before = self.board.get_attribute("data-view")
            self.page.mouse.wheel(0, -100)
            expect(self.board).not_to_have_attribute("data-view", before)

    def drag(self, start, end):
        self.page.mouse.move(*self.pixel(*on_storey(*start)))
        self.page.mouse.down()
        self.page.mouse.move(*self.pixel(*on_storey(*end)), steps=3)
        self.page.mouse.up()

    def tool(self, name):
        self.page.get_by_role("group", name="Tools").get_by_role("button", name=name, exact=True).click()

    def set(self, label, text):
        self.settings.get_by_label(label).fill(text)
        self.page.keyboard.press("Enter")
        expect(self.board).to_be_focused()

    def take(self, text):
        self.offers.get_by_role("listitem").filter(has_text=text).get_by_role("button").click()

    def menu(self, item):
        self.page.locator(".floor summary").click()
        self.page.get_by_role("button", name=item).click()

    def result(self, name):
        return self.board.locator(".floor-room", has_text=name)
