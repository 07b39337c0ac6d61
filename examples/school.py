# Immediate acceptance with priorities and groups, as a process. Find the lie that beats it with:
#   bluffbox audit --mechanism-command "python3 school.py" --kind matching --max-groups 2
import json
import sys


def allocate(auction):
    bids, seats = auction["bids"], list(auction["supply"])
    groups = [dict(group) for group in auction.get("groups", [])]
    group_of = {good: group for group in groups for good in group["goods"]}
    awards = [None] * len(bids)

    def priority(bidder, good):
        own = auction["priorities"][good] if "priorities" in auction else [0] * len(bids)
        return group_of.get(good, {}).get("priorities", own)[bidder]

    for rank in range(auction["maxBids"]):
        waiting = [i for i, award in enumerate(awards) if award is None and rank < len(bids[i])]
        asks = [(bidder, bids[bidder][rank]["goods"][0]) for bidder in waiting]
        for bidder, good in sorted(asks, key=lambda ask: priority(*ask)):
            group = group_of.get(good, {"capacity": 1})
            if seats[good] > 0 and group["capacity"] > 0:
                seats[good] -= 1
                group["capacity"] -= 1
                awards[bidder] = rank
    return awards


for line in sys.stdin:
    print(json.dumps({"awards": allocate(json.loads(line)["auction"])}), flush=True)
