"""What a coordinator might write in place of `allocate -m optimal`: OR-Tools' min-cost flow.

Usage: python min_cost_flow.py CHOICES.csv SUPPLY. Prints each placed student's good, then the welfare.
"""
import csv
import sys

import numpy as np
from ortools.graph.python import min_cost_flow

supply = int(sys.argv[2])
students, goods, tails, heads, scores = [], {}, [], [], []
with open(sys.argv[1], newline="") as file:
    rows = csv.reader(file)
    longest = len(next(rows)) - 1
    for name, *choices in rows:
        for place, good in enumerate(choices):
            tails.append(len(students))
            heads.append(goods.setdefault(good, len(goods)))
            scores.append(longest - place)
        students.append(name)

n, m = len(students), len(goods)
sink = n + m
flow = min_cost_flow.SimpleMinCostFlow()
add = flow.add_arcs_with_capacity_and_unit_cost
arcs = add(np.array(tails), np.array(heads) + n, np.ones(len(tails), int), -np.array(scores))
add(np.arange(n, sink), np.full(m, sink), np.full(m, supply), np.zeros(m, int))
add(np.arange(n), np.full(n, sink), np.ones(n, int), np.zeros(n, int))
flow.set_nodes_supplies(np.arange(sink + 1), np.array([1] * n + [0] * m + [-n]))
assert flow.solve() == flow.OPTIMAL

names = list(goods)
out = csv.writer(sys.stdout)
for arc in np.flatnonzero(flow.flows(arcs)):
    out.writerow([students[tails[arc]], names[heads[arc]]])
print(f"Welfare {-flow.optimal_cost()}")
