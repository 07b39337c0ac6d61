// Decides one size after another, and keeps what each has shown.
import type { Judgement } from '../../audit/judge.js';
import { Random } from '../../market/chance/random.js';
import { inBatch } from '../../plugins/guard.js';
import type {
  CertifiedSetting,
  CertifiedSize,
  CertificateTerms,
} from '../../prover/checker/certificate.js';
import { sample, type Sampled } from '../../prover/checker/sample.js';
import {
  exploreAll,
  inOrder,
  isSmall,
  searchAll,
  worseOf,
  worstOfAll,
  type EnginePool,
} from '../../prover/pool.js';
import type { Explored } from '../../prover/engine.js';
import type { WorstRatio } from '../../prover/ratio.js';
import type { PublicSetting } from '../../prover/setting.js';
import { costOf, countSettings, settingsOf, type Size } from '../../prover/sizes.js';
import { Undecided, type CodePlace, type Reason } from '../../prover/undecided.js';
import type { SizeVerdict } from './document.js';
import type { PreparedProof } from './plan.js';
import { constantsOf } from './program.js';
import { firstConvicted } from './suspects.js';

export interface ClimbControls {
  /** Hears what share of a size is done, and how many paths all sizes have had. */
  readonly onProgress?: (size: Size, share: number, paths: number) => void;
  readonly wantsCertificate?: boolean;
}

/** What one setting has shown. A lie may pay on the reals, and yet none be convicted in doubles. */
interface Settled extends Explored {
  readonly setting: PublicSetting;
  readonly pays: boolean;
  readonly amongTruthful?: Judgement;
  readonly amongLiars?: Judgement;
  readonly worst?: WorstRatio;
}

const SAMPLES_PER_SIZE = 200;
// A witness in which all rivals tell the truth is worth looking for in sizes up to this cost.
const COST_OF_A_PLAINER_WITNESS = 1e5;

const NO_DOUBLES =
  'a lie pays on the real numbers, but no doubles were found on which it does; if the rule rounds, compare values without dividing or scaling them';

const MISFIT =
  'the rule itself answered one market otherwise than its trees say, so some step of it was not followed; if it rounds, compare values without adding to or scaling them';
const BY_NAME_OR_STATE =
  'the rule answered one market in two ways, so it reads names or keeps state; go by the index, or audit your own market';

export class Climb {
  readonly sizes: SizeVerdict[] = [];
  readonly certified: CertifiedSize[] = [];
  current: Size | undefined;
  /** The first lie that paid on the real rule, of each sort. */
  amongTruthful: Judgement | undefined;
  amongLiars: Judgement | undefined;
  reason: Reason | undefined;
  rounded: CodePlace | undefined;
  worst: WorstRatio | undefined;
  paths = 0;
  samples = 0;
  private readonly sampled: Sampled;

  constructor(
    private readonly proof: PreparedProof,
    /** If not, the rule is only called, and is taken to be a function of its input and coins. */
    readonly isFollowed: boolean,
    private readonly controls: ClimbControls,
  ) {
    this.sampled = { rule: proof.rule.mechanism, constants: constantsOf(proof.rule.source) };
  }

  get terms(): CertificateTerms {
    const { rules, family } = this.proof;
    return {
      verifier: rules.verifier,
      notion: rules.notion,
      arithmetic: this.rounded ? 'reals' : 'exact',
      known: family.known,
      rankings: family.rankings !== undefined,
      tiedRankings: family.tiedRankings,
      closedGoods: family.closedGoods,
      names: this.isFollowed ? 'any' : 'sampled',
      kind: family.kind,
      values: family.values,
      form: family.form,
    };
  }

  async through(sizes: readonly Size[], pool: EnginePool): Promise<void> {
    const { options, family } = this.proof;
    for (const size of sizes) {
      const hasWitness =
        this.amongTruthful ?? (costOf(size, family) > COST_OF_A_PLAINER_WITNESS && this.amongLiars);
      if (hasWitness && !options.ratio) break;
      this.current = size;
      this.sizes.push({ ...size, ...(await this.decide(size, pool)) });
      this.current = undefined;
    }
  }

  private async decide(
    size: Size,
    pool: EnginePool,
  ): Promise<Pick<SizeVerdict, 'verdict' | 'ratio'>> {
    const { family, options } = this.proof;
    const count = countSettings(size, family);
    const [first] = settingsOf(size, family);
    let share = 0;
    const onProgress = (more: number): void =>
      this.controls.onProgress?.(size, (share += more / count), this.paths);
    const settings: CertifiedSetting[] = [];
    let verdict: SizeVerdict['verdict'] = 'proved';
    let worst: WorstRatio | undefined;
    const width = isSmall(first!) ? pool.width : 1;
    for await (const settled of inOrder(settingsOf(size, family), width, (each) =>
      this.settle(each, pool, onProgress),
    )) {
      const { setting, diagram, amongTruthful, amongLiars } = settled;
      const { supply, scores, priorities, wants } = setting;
      const certified = { supply, scores, priorities, wants, diagram };
      this.paths += settled.paths;
      this.rounded ??= settled.rounded;
      if (settled.worst) worst = worseOf(worst, settled.worst);
      this.amongTruthful ??= amongTruthful;
      this.amongLiars ??= amongLiars;
      if (amongTruthful ?? amongLiars) verdict = 'manipulable';
      else if (settled.pays && verdict === 'proved') verdict = 'undecided';
      if (amongTruthful && !options.ratio) break;
      this.sample(size, certified, Math.ceil(SAMPLES_PER_SIZE / count));
      if (this.controls.wantsCertificate) settings.push(certified);
    }
    if (verdict === 'undecided') this.reason ??= { why: NO_DOUBLES, ...this.rounded };
    if (this.controls.wantsCertificate) this.certified.push({ ...size, settings });
    if (worst) this.worst = worseOf(this.worst, worst);
    return { verdict, ratio: worst?.ratio };
  }

  private async settle(
    setting: PublicSetting,
    pool: EnginePool,
    onProgress: (share: number) => void,
  ): Promise<Settled> {
    const { rule, rules, options } = this.proof;
    const explored = await exploreAll(pool, setting, onProgress);
    let pays = false;
    let amongTruthful: Judgement | undefined;
    let amongLiars: Judgement | undefined;
    for await (const found of searchAll(pool, setting, explored.diagram, onProgress)) {
      pays = true;
      amongTruthful = firstConvicted(found.amongTruthful, rule.mechanism, rules);
      if (amongTruthful) break;
      amongLiars ??= firstConvicted(found.amongLiars, rule.mechanism, rules);
    }
    const worst = options.ratio ? await worstOfAll(pool, setting, explored.diagram) : undefined;
    return { ...explored, setting, pays, amongTruthful, amongLiars, worst };
  }

  /** A second line of defence: the trees must say what the unchanged rule does. */
  private sample(size: Size, setting: CertifiedSetting, count: number): void {
    const { rule, rules } = this.proof;
    const random = new Random(rules.seed, 'fit', this.samples);
    const { compared, misfit } = inBatch(rule.mechanism, () =>
      sample(this.terms, size, setting, this.sampled, random, count),
    );
    if (misfit)
      throw new Undecided({ why: this.isFollowed ? MISFIT : BY_NAME_OR_STATE, ...this.rounded });
    this.samples += compared;
  }
}
