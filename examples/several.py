"""A rule in a process of its own, for bidders who want several goods.

    bluffbox audit --kind courses --mechanism-command "python3 several.py"

It goes through all bids by falling value, and gives a bidder each good that
remains, if she has room for it and it clashes with none of hers.
"""

import json
import sys


def allocate(auction):
    """For each bidder, the list of the indices of the bids that she wins."""
    stock = list(auction["supply"])
    clashes = [set(goods) for goods in auction.get("clashes", [])]
    awards = [[] for _ in auction["bids"]]
    held = [set() for _ in auction["bids"]]
    queue = sorted(
        (-bid["value"], bidder, index, bid["goods"][0])
        for bidder, bids in enumerate(auction["bids"])
        for index, bid in enumerate(bids)
    )
    for _, bidder, index, good in queue:
        has_room = len(held[bidder]) < auction["wants"][bidder]
        clash = any(good in goods and goods & held[bidder] for goods in clashes)
        if stock[good] > 0 and has_room and not clash:
            awards[bidder].append(index)
            held[bidder].add(good)
            stock[good] -= 1
    return awards


for line in sys.stdin:
    auction = json.loads(line)["auction"]
    if "wants" not in auction:
        sys.exit("this rule needs a market with wants: add --wants N or --kind courses")
    print(json.dumps({"awards": allocate(auction)}), flush=True)
