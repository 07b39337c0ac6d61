// One thread's share of a proof. Jobs and their results are plain data.
import { diagramOf, plant, type Diagram } from './diagram.js';
import { BidLists, dimensionsOf } from './domain.js';
import { Explorer, type Subject } from './explore.js';
import { Space } from './geometry/space.js';
import type { Enforcement } from './lies/pairs.js';
import { LieSearch, type SuspectedLies } from './lies/search.js';
import { worstRatio, type WorstRatio } from './ratio.js';
import type { PublicSetting } from './setting.js';
import { Forest, type Tree } from './trees.js';
import type { CodePlace } from './undecided.js';

/** A range [from, to) of a setting's profiles. */
export interface ProfileRange {
  readonly setting: PublicSetting;
  readonly from: number;
  readonly to: number;
}

export interface Explored {
  readonly diagram: Diagram;
  readonly paths: number;
  /** Where a result that a decision rested on was rounded. */
  readonly rounded: CodePlace | undefined;
}

/** What settings with the same variables can share. */
interface Workspace {
  readonly forest: Forest;
  readonly explorer: Explorer;
  readonly searches: Map<string, LieSearch>;
}

// A workspace with more cones than this is not worth its memory, once another is in use.
const KEPT_CONES = 20_000;

export class Engine {
  private readonly workspaces = new Map<string, Workspace>();
  private planted: { diagram: Diagram; forest: Forest; trees: Tree[] } | undefined;
  private latest: { key: string; domain: BidLists } | undefined;

  /** `spend` hears of all work as it is done, and throws to stop it. */
  constructor(
    private readonly subject: Subject,
    private readonly enforcement: Enforcement,
    private readonly spend: (work: number) => void,
  ) {}

  explore({ setting, from, to }: ProfileRange): Explored {
    const { forest, explorer, domain } = this.open(setting);
    const before = explorer.paths;
    explorer.numbers.rounded = undefined;
    const ids = Int32Array.from(explorer.explore(domain, from, to), ({ id }) => id);
    return {
      diagram: diagramOf(forest, ids),
      paths: explorer.paths - before,
      rounded: explorer.numbers.rounded,
    };
  }

  /** Here the profiles are those of one bidder's rivals. */
  search({ setting, from, to }: ProfileRange, diagram: Diagram): SuspectedLies {
    const { forest, search, domain } = this.open(setting);
    return search.search(domain, this.treesOf(forest, diagram), from, to);
  }

  ratio({ setting, from, to }: ProfileRange, diagram: Diagram): WorstRatio {
    const { forest, domain } = this.open(setting);
    return worstRatio(domain, forest, this.treesOf(forest, diagram), [from, to], this.spend);
  }

  private open(setting: PublicSetting): Workspace & { domain: BidLists; search: LieSearch } {
    const key = `${setting.bidders} ${setting.maxBids}`;
    for (const [other, { forest }] of this.workspaces) {
      if (other !== key && forest.space.coneCount > KEPT_CONES) this.workspaces.delete(other);
    }
    let workspace = this.workspaces.get(key);
    if (!workspace) {
      const forest = new Forest(new Space(dimensionsOf(setting), this.spend), setting.maxBids);
      const explorer = new Explorer(this.subject, forest, this.spend);
      this.workspaces.set(key, (workspace = { forest, explorer, searches: new Map() }));
    }
    const { space } = workspace.forest;
    if (this.latest?.key !== JSON.stringify(setting) || this.latest.domain.space !== space) {
      this.latest = { key: JSON.stringify(setting), domain: new BidLists(setting, space) };
    }
    const { domain } = this.latest;
    // What the search has learnt holds whatever only the rule reads: priorities, and mostly supply.
    const supply = setting.quantities ? setting.supply : setting.supply.length;
    const kind = JSON.stringify({ ...setting, supply, priorities: undefined });
    const search =
      workspace.searches.get(kind) ??
      new LieSearch(domain, workspace.forest, this.enforcement, this.spend);
    workspace.searches.set(kind, search);
    return { ...workspace, domain, search };
  }

  private treesOf(forest: Forest, diagram: Diagram): (profile: number) => Tree {
    if (this.planted?.diagram !== diagram || this.planted.forest !== forest) {
      this.planted = { diagram, forest, trees: plant(forest, diagram) };
    }
    const { trees } = this.planted;
    return (profile) => trees[diagram.roots[profile]!]!;
  }
}
