"""Greedy allocation, as a rule in a process of its own.

    bluffbox audit --mechanism-command "python3 rule.py"

It reads one auction a line and answers one line. Stdout is for those answers
alone, so print anything else to stderr.
"""

import json
import sys


def allocate(auction):
    """For each bidder, the index of the bid that she wins, or None."""
    stock = list(auction["supply"])
    awards = [None] * len(auction["bids"])
    # By falling value. Ties go to the bidder listed first, then to her better bid.
    queue = sorted(
        (-bid["value"], bidder, index, bid["goods"])
        for bidder, bids in enumerate(auction["bids"])
        for index, bid in enumerate(bids)
    )
    for _, bidder, index, goods in queue:
        if awards[bidder] is None and all(stock[good] > 0 for good in goods):
            awards[bidder] = index
            for good in goods:
                stock[good] -= 1
    return awards


for line in sys.stdin:
    print(json.dumps({"awards": allocate(json.loads(line)["auction"])}), flush=True)
