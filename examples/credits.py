"""A rule with memory: each win costs a credit, everybody earns half of one a round, and the richest go first.

    bluffbox audit saving-up --mechanism-command "python3 credits.py"
"""

import json
import sys

for line in sys.stdin:
    auction = json.loads(line)["auction"]
    bids, stock = auction["bids"], list(auction["supply"])
    credits = auction.get("memory", [0] * len(bids))
    awards = [None] * len(bids)
    for bidder in sorted(range(len(bids)), key=lambda bidder: -credits[bidder]):
        for index, bid in enumerate(bids[bidder]):
            if all(stock[good] > 0 for good in bid["goods"]):
                awards[bidder] = index
                for good in bid["goods"]:
                    stock[good] -= 1
                break
    memory = [held + 0.5 - (award is not None) for held, award in zip(credits, awards)]
    print(json.dumps({"awards": awards, "memory": memory}), flush=True)
