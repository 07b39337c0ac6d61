// Dependent rounding (Gandhi, Khuller, Parthasarathy, Srinivasan). The chances are a fractional flow
// from the root through bidders, goods and groups, and back. Arcs with a fraction form cycles. Flow
// is pushed round one, either way, until an arc is whole, on a coin that keeps each arc's mean.
import { alphabetically, type Coins, type LotteryCoins } from '../../market/chance/coins.js';
import type { Auction, Awards, Chances } from '../../market/model/auction.js';
import { range, sum } from '../../market/model/bids.js';
import { CapacityTree } from '../../market/model/stock.js';

const CRUMB = 1e-10;

interface Arc {
  readonly from: number;
  readonly to: number;
  flow: number;
}

function setFlow(arc: Arc, flow: number): void {
  const whole = Math.round(flow);
  arc.flow = Math.abs(flow - whole) < CRUMB ? whole : flow;
}

/** `nodes[i]` is where `cycle[i]` is entered. */
function pushRound(cycle: Arc[], nodes: number[], flip: (chance: number) => boolean): void {
  const signs = cycle.map((arc, at) => (arc.from === nodes[at] ? 1 : -1));
  const room = (way: number): number =>
    cycle.reduce(
      (least, { flow }, at) =>
        Math.min(least, way === signs[at] ? Math.ceil(flow) - flow : flow % 1),
      1,
    );
  const [forward, back] = [room(1), room(-1)];
  const push = flip(back / (forward + back)) ? forward : -back;
  cycle.forEach((arc, at) => setFlow(arc, arc.flow + signs[at]! * push));
}

function roundFlows(arcsAt: readonly Arc[][], starts: readonly number[], coins: Coins): void {
  let flips = 0;
  const flip = (chance: number): boolean => coins.flip(`draw-${++flips}`, chance);

  /** An arc with a fraction, other than the one that the walk came by. */
  function exitFrom(node: number, entry: Arc | undefined): Arc | undefined {
    const arcs = arcsAt[node]!;
    for (let at = arcs.length - 1; at >= 0; at--) {
      if (Number.isInteger(arcs[at]!.flow)) arcs.splice(at, 1);
      else if (arcs[at] !== entry) return arcs[at];
    }
    return undefined;
  }

  const depth = arcsAt.map(() => -1);
  for (const first of starts) {
    const nodes = [first];
    const walk: Arc[] = [];
    depth[first] = 0;
    while (nodes.length > 0) {
      const node = nodes.at(-1)!;
      const arc = exitFrom(node, walk.at(-1));
      const next = arc && arc.from + arc.to - node;
      if (next === undefined) {
        // Flow is conserved, so a lone fraction is an error of rounding.
        const entry = walk.pop();
        if (entry) entry.flow = Math.round(entry.flow);
        depth[nodes.pop()!] = -1;
      } else if (depth[next]! < 0) {
        walk.push(arc!);
        depth[next] = nodes.push(next) - 1;
      } else {
        pushRound([...walk.splice(depth[next]!), arc!], nodes.slice(depth[next]), flip);
        for (const left of nodes.splice(depth[next]! + 1)) depth[left] = -1;
      }
    }
  }
}

/** An allocation of single goods in which each bid wins with its chance. The chances must fit. */
export function drawAllocation(auction: Auction, chances: Chances, coins: LotteryCoins): Awards {
  const { capacity, parent, root } = new CapacityTree(auction);
  const arcsAt = Array.from({ length: root + 1 + chances.length }, (): Arc[] => []);
  function connect(from: number, to: number, flow: number): Arc {
    const arc = { from, to, flow };
    setFlow(arc, flow);
    arcsAt[from]!.push(arc);
    arcsAt[to]!.push(arc);
    return arc;
  }

  // The order of the arcs decides what a coin means, so by name it must not be that of the rows.
  const inOrder = (count: number, names: () => readonly string[]): number[] =>
    coins.byName ? alphabetically(names()) : range(count);
  const goods = inOrder(auction.supply.length, () => auction.goodNames);
  const nodes = goods.concat(range(root).slice(goods.length));

  const load = new Array<number>(root + 1).fill(0);
  const arcsOfBids: (Arc | undefined)[][] = chances.map(() => []);
  for (const bidder of inOrder(chances.length, () => auction.bidderNames)) {
    connect(root, root + 1 + bidder, sum(chances[bidder]!));
    arcsOfBids[bidder] = chances[bidder]!.map((chance, index) => {
      const good = auction.bids[bidder]![index]!.goods[0]!;
      load[good]! += chance;
      return chance > 0 ? connect(root + 1 + bidder, good, chance) : undefined;
    });
  }
  for (const node of nodes) {
    const flow = Math.min(load[node]!, capacity[node]!);
    load[parent[node]!]! += connect(node, parent[node]!, flow).flow;
  }

  roundFlows(arcsAt, nodes.concat(range(arcsAt.length).slice(root)), coins);
  return arcsOfBids.map((arcs) => {
    const index = arcs.findIndex((arc) => arc?.flow === 1);
    return index < 0 ? null : index;
  });
}
