"""A bidder in a process of her own. She hides her second choice whenever that would have won her more.

    bluffbox run hiding-pays --rounds 3 --strategy-command "python3 agent.py"

Stdout is for the protocol alone, so print anything else to stderr.
"""

import json
import sys


def say(**message):
    print(json.dumps(message), flush=True)


def what_if(bids):
    """The value of what these bids would win against last round's declarations."""
    say(whatIf=bids)
    award = json.loads(sys.stdin.readline())["result"]
    return award["value"] if award else 0


total = 0
for line in sys.stdin:
    message = json.loads(line)
    if "settled" in message:
        total += message["settled"]["utility"]
        continue
    truth = message["view"]["type"]
    if what_if(truth[:1]) > what_if(truth):
        say(declare=truth[:1], state="hiding")
    else:
        say(declare=truth, state="open")
print(f"agent.py made {total:g}", file=sys.stderr)
