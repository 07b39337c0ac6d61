// Seeded rules, as a user might write them, and a brute force that knows nothing of the prover.
import { Random } from '../../src/market/chance/random.js';

/** All constants are whole or halves and every step is exact, so doubles act as the reals do. */
export function randomRule(seed) {
  const random = new Random('rule', seed);
  const mostly = (usual, ...others) => (random.chance(0.72) ? usual : random.pick(others));
  const cut = () => random.between(1, 3);
  const key = mostly(
    'v',
    'v * (who + 1)',
    'v / size',
    `Math.min(v, ${cut()})`,
    `v + ${cut()} * who`,
    'v - size',
    '-who',
    'v + (rank ? 0 : 1)',
    '-rank',
    `Math.abs(v - ${cut()})`,
    'top[who]',
    `(lucky ? v : ${random.pick(['-who', 'who', 'v / size', '-v'])})`,
  );
  const keep = mostly(
    'true',
    `v >= ${cut()}`,
    `v > size`,
    `v !== ${cut()}`,
    `v < ${cut()} || v > 3`,
    'v >= valueBound / 2',
    'v < valueBound',
    '2 * v >= Math.max(...top)',
    'size <= maxSetSize',
    'size < maxSetSize',
    'lucky || size === 1',
    'rank === 0 || !lucky',
    `lucky === v > ${cut()}`,
    'v >= top[1 - who]',
    'top[1 - who] <= valueBound || v < 2',
  );
  const tie = mostly(
    'a.who - b.who',
    'b.who - a.who',
    'b.size - a.size',
    'a.size - b.size',
    'b.rank - a.rank',
    'bids[a.who].length - bids[b.who].length',
  );
  const coin = random.pick([
    'coins.flip("c", 0.5)',
    'coins.flip("c", 0.25)',
    'coins.pick("c", 4) > 0',
    'coins.flip(`c${who}`, 0.5)',
    'coins.flip("c", size / 4)',
  ]);
  return `'use strict';
    exports.allocate = ({ supply, bids, valueBound, maxSetSize }, coins) => {
      const top = [0, 1].map((who) => bids[who]?.[0]?.value ?? 0);
      const queue = bids.flatMap((list, who) => list.flatMap(({ goods, value: v }, rank) => {
        const size = goods.length;
        const lucky = ${/lucky/.test(key + keep) ? coin : 'true'};
        return ${keep} ? [{ who, rank, size, goods, key: ${key} }] : [];
      }));
      const stock = [...supply];
      const awards = bids.map(() => null);
      for (const { who, rank, goods } of queue.sort((a, b) => b.key - a.key || ${tie})) {
        if (awards[who] !== null || goods.some((good) => stock[good] < 1)) continue;
        for (const good of goods) stock[good]--;
        awards[who] = rank;
      }
      return awards;
    };`;
}

const SETS = [[0], [1], [0, 1]];
const inside = (inner, outer) => inner.every((good) => outer.includes(good));
const worth = (type, goods) =>
  Math.max(0, ...type.filter((bid) => inside(bid.goods, goods)).map(({ value }) => value));

function declarations(values) {
  const bids = SETS.flatMap((goods) => values.map((value) => ({ goods, value })));
  const precedes = (a, b) =>
    a.goods !== b.goods &&
    (a.value > b.value || (a.value === b.value && SETS.indexOf(a.goods) < SETS.indexOf(b.goods)));
  return [
    [],
    ...bids.map((bid) => [bid]),
    ...bids.flatMap((a) => bids.filter((b) => precedes(a, b)).map((b) => [a, b])),
  ];
}

/** Equally likely draws, which between them meet every cut that the rules above make. */
function falls(source) {
  if (source.includes('c${who}'))
    return [0.25, 0.75].flatMap((c0) => [0.25, 0.75].map((c1) => ({ c0, c1 })));
  return source.includes('"c"') ? [0.125, 0.375, 0.625, 0.875].map((c) => ({ c })) : [{}];
}

function utility(
  type,
  lie,
  won,
  { verifier = 'a-posteriori', ban = 'forever', inspect = 1, fine = 0 },
) {
  const isOver = (bid) => bid.value > worth(type, bid.goods);
  const isExposed =
    verifier === 'strong' ? lie.some(isOver) : verifier !== 'none' && won && isOver(won);
  const kept = won ? worth(type, won.goods) : 0;
  return !isExposed ? kept : ban === 'forever' ? -Infinity : (1 - inspect) * kept - inspect * fine;
}

/** Does a lie pay among two bidders with two bids on two goods, with values from a grid? */
export function paysOnGrid(source, allocate, options, grid) {
  const { listLength: [fewest, most] = [1, 2], scale, points = Infinity, singles } = options;
  const lists = declarations(scale ?? grid).filter(
    (list) =>
      (list.length === 0 || (list.length >= fewest && list.length <= most)) &&
      list.reduce((sum, { value }) => sum + value, 0) <= points &&
      !(singles && list.some(({ goods }) => goods.length > 1)),
  );
  const coins = falls(source).map((draws) => ({
    flip: (label, chance) => draws[label] < chance,
    pick: (label, count) => Math.floor(draws[label] * count),
  }));
  const bounds = /valueBound[^,]/.test(source) ? grid.slice(-2) : [4];
  const sizes = /maxSetSize[^ ]| maxSetSize \?/.test(source) ? [1, 2] : [2];
  const isKnown = options.knowledge === 'known';
  const pays = (gains) =>
    options.notion === 'expectation'
      ? gains.reduce((a, b) => a + b) > 0
      : gains.some((gain) => gain > 0);
  for (const valueBound of bounds)
    for (const maxSetSize of sizes) {
      const fits = (list) => list.every(({ goods }) => goods.length <= maxSetSize);
      const isType = (list) =>
        fits(list) &&
        list.every(({ goods, value }) => value <= valueBound && value === worth(list, goods));
      // With public sets, a lie may name one of hers that she values at nothing.
      const mayTell = (type, lie) =>
        !isKnown ||
        (fits(lie) &&
          new Set([...type, ...lie].map(({ goods }) => goods)).size <= 2 &&
          lie.every(
            ({ goods }) => worth(type, goods) === 0 || type.some((bid) => bid.goods === goods),
          ));
      const pairs = lists.flatMap((type, at) =>
        isType(type)
          ? lists.flatMap((lie, other) => (mayTell(type, lie) ? [[at, other]] : []))
          : [],
      );
      const utilities = pairs.map(([at, other]) =>
        [undefined, ...lists[other]].map((won) => utility(lists[at], lists[other], won, options)),
      );
      for (const who of [0, 1])
        for (const rival of isKnown ? lists.filter(fits) : lists) {
          const ranks = lists.map((list) =>
            coins.map(
              (fall) =>
                allocate(
                  {
                    supply: [1, 1],
                    bids: who ? [rival, list] : [list, rival],
                    valueBound,
                    maxSetSize,
                  },
                  fall,
                )[who] ?? -1,
            ),
          );
          const honest = ranks.map((row, at) => row.map((rank) => lists[at][rank]?.value ?? 0));
          if (
            pairs.some(([at, other], pair) =>
              pays(ranks[other].map((rank, fall) => utilities[pair][rank + 1] - honest[at][fall])),
            )
          )
            return true;
        }
    }
  return false;
}
