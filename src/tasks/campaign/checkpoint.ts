import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import * as z from 'zod';
import { writeWhole } from '../../formats/output.js';
import { TOOL_VERSION } from '../../formats/package.js';
import { checkVersion } from '../../formats/scenario/read.js';
import { fileError } from '../../formats/source.js';
import { InputError } from '../../market/validation/errors.js';
import type { Mechanism } from '../../mechanisms/mechanism.js';
import { digestOf, fingerprintOf, shallowFingerprintOf } from '../../plugins/fingerprint.js';
import { isFile } from '../../plugins/local-files.js';
import type { RuleSource } from '../../plugins/rule.js';
import { supervise } from '../../plugins/watchdog.js';
import { counted } from '../../report/text.js';
import { OWNER_ONLY } from '../records/new-file.js';
import { answersHold, takeAnswers, type KeptAnswer } from './answers.js';
import type { Campaign, CampaignOptions, Progress } from './definition.js';

const CHECKPOINT_VERSION = 3;
const FORMAT = 'bluffbox-checkpoint';

const checkpointFile = z.object({
  version: z.number().default(1),
  format: z.literal(FORMAT),
  tool: z.string(),
  campaign: z.record(z.string(), z.string()),
  checksum: z.string(),
  progress: z.unknown(),
  answers: z.array(z.custom<KeptAnswer>()).optional(),
  /** Set if some of its work comes from a version that kept no answers, and had other defaults. */
  beganEarlier: z.literal(true).optional(),
});

type CheckpointFile = z.output<typeof checkpointFile>;

function checksumOf({ progress, answers }: Pick<CheckpointFile, 'progress' | 'answers'>): string {
  return digestOf(JSON.stringify(progress ?? null) + (answers ? JSON.stringify(answers) : ''));
}

function beganEarlier(saved: CheckpointFile): boolean {
  return saved.version < 3 || saved.beganEarlier === true;
}

/** Parts of a plan that were renamed after checkpoints began to store them. */
const STORED_AS: Readonly<Record<string, string>> = { triesLargerMarkets: 'goesBeyond' };

/** Part by part, so that a refusal can say which part differs. It holds no path and no address. */
function identityOf(parts: object): Record<string, string> {
  return Object.fromEntries(
    Object.entries(parts).flatMap(([key, value]) =>
      value === undefined ? [] : [[STORED_AS[key] ?? key, digestOf(JSON.stringify(value))]],
    ),
  );
}

/**
 * Did an earlier version begin this checkpoint, and with these parts of a plan? Whatever is wrong with
 * the file, `Checkpoint.load` will say so.
 */
export function beganEarlierWith(file: string, parts: object): boolean {
  try {
    const saved = checkpointFile.parse(isFile(file) && JSON.parse(readFileSync(file, 'utf8')));
    const identity = identityOf(parts);
    const isSame = Object.keys(parts)
      .map((key) => STORED_AS[key] ?? key)
      .every((key) => saved.campaign[key] === identity[key]);
    return isSame && beganEarlier(saved);
  } catch {
    return false;
  }
}

const PART_NAMES: Readonly<Record<string, string>> = {
  kind: 'command',
  scope: 'market or domain',
  countsRuns: 'budget',
  passesGrow: 'budget',
  goesBeyond: 'market or domain',
  generators: 'generator or size',
  variants: 'verifier, strategy or varied setting',
  strategies: 'list of strategies',
  mechanisms: 'list of rules',
  generations: 'number of generations',
  seeds: 'number of seeds',
  shards: 'division into shards',
  sample: 'sample of bidders',
};

/** These follow from the rule's answers too, which are then the better reason to give. */
const DERIVED_PARTS = ['budget', 'sample', 'shards'];

/** A checkpoint holds people's lies. Each save keeps the mode of the file that it replaces. */
function createPrivately(file: string): void {
  try {
    writeFileSync(file, '', { mode: OWNER_ONLY });
  } catch (error) {
    throw fileError('write', file, error);
  }
}

export class Checkpoint<State> {
  private readonly identity: Record<string, string>;
  private readonly rules: readonly Mechanism[];
  private answers: KeptAnswer[] = [];
  private beganEarlier = false;

  constructor(
    private readonly file: string,
    private readonly campaign: Campaign<State, unknown>,
    private readonly sources: readonly RuleSource[],
  ) {
    const { job, rules, shards } = campaign;
    const rule = sources.map(fingerprintOf);
    this.identity = identityOf({ kind: job.kind, rule, ...job.plan, shards });
    this.rules = rules.map(({ mechanism }) => mechanism);
  }

  /** Once, before the first save. */
  load({ onNotice, interruptible, time }: CampaignOptions<State>): Progress<State> | undefined {
    const saved = this.read();
    const progress = saved && supervise(() => this.progressIn(saved), { interruptible });
    this.beganEarlier = saved !== undefined && beganEarlier(saved);
    this.answers = saved?.answers?.length
      ? saved.answers
      : takeAnswers(this.campaign.work, this.rules, {
          interruptible,
          milliseconds: time && time * 1000,
        });
    if (saved)
      onNotice?.(`resuming after ${counted(progress!.shardsDone, 'shard')}${this.originOf(saved)}`);
    return progress;
  }

  save(progress: Progress<State>): void {
    const { answers } = this;
    const saved: CheckpointFile = {
      version: CHECKPOINT_VERSION,
      format: FORMAT,
      tool: TOOL_VERSION,
      beganEarlier: this.beganEarlier || undefined,
      campaign: this.identity,
      checksum: checksumOf({ progress, answers }),
      progress,
      answers,
    };
    if (!existsSync(this.file)) createPrivately(this.file);
    writeWhole(this.file, `${JSON.stringify(saved)}\n`);
  }

  private originOf({ tool }: CheckpointFile): string {
    if (this.beganEarlier)
      return '; version 0.2.0 or earlier began this checkpoint and kept no answers, so its work cannot be checked against the rule';
    return tool === TOOL_VERSION ? '' : ` by version ${tool}, which may differ`;
  }

  private refuse(why: string): never {
    throw new InputError(`${why}; it was left as it is, so name another file or delete it`, {
      file: this.file,
    });
  }

  private read(): CheckpointFile | undefined {
    const { file } = this;
    if (!existsSync(file)) return undefined;
    if (!isFile(file))
      throw new InputError('a checkpoint must be a plain file, not a folder or device', { file });
    let value: unknown;
    try {
      const text = readFileSync(file, 'utf8');
      if (text === '') return undefined;
      value = JSON.parse(text);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw fileError('read', file, error);
    }
    checkVersion(value, CHECKPOINT_VERSION, 'checkpoint', () => ({ file }));
    const saved =
      checkpointFile.safeParse(value).data ?? this.refuse('this is not a whole checkpoint');
    if (saved.checksum !== checksumOf(saved)) this.refuse('this checkpoint is damaged');
    return saved;
  }

  /** Refuses a checkpoint of another campaign, and brings an old one up to date. */
  private progressIn(saved: CheckpointFile): Progress<State> {
    const { campaign: theirs, answers = [], version } = saved;
    const { identity, sources, campaign, rules } = this;
    // Version 0.1.0 took a rule's fingerprint without its imports.
    if (theirs.rule === digestOf(JSON.stringify(sources.map(shallowFingerprintOf))))
      theirs.rule = identity.rule!;
    const differing = Object.keys({ ...theirs, ...identity }).filter(
      (key) => theirs[key] !== identity[key],
    );
    const stated = differing.find((key) => !DERIVED_PARTS.includes(key));
    if (!stated && !answersHold(answers, campaign.work, rules))
      this.refuse('the rule now answers differently than when this checkpoint began');
    const part = stated ?? differing[0];
    if (part)
      this.refuse(
        `this checkpoint is from another campaign: the ${PART_NAMES[part] ?? part} differs`,
      );
    const stored = saved.progress as Progress<State>;
    return version < 3 && campaign.upgrade ? campaign.upgrade(stored, version) : stored;
  }
}
