import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import * as z from 'zod';
import { TOOL_VERSION } from '../../formats/package.js';
import { writeWhole } from '../../formats/output.js';
import { checkVersion } from '../../formats/scenario/read.js';
import { fileError } from '../../formats/source.js';
import { InputError } from '../../market/input/errors.js';
import { digestOf, fingerprintOf, shallowFingerprintOf } from '../../plugins/fingerprint.js';
import { isFile } from '../../plugins/local-files.js';
import type { RuleSource } from '../../plugins/rule.js';
import { counted } from '../../report/text.js';
import { OWNER_ONLY } from '../records/new-file.js';
import type { Job } from './job.js';

const CHECKPOINT_VERSION = 2;
const FORMAT = 'bluffbox-checkpoint';

/** The merged results of shards 0 to `shardsDone` − 1, and of no others. */
export interface Progress<State> {
  readonly shardsDone: number;
  readonly state: State;
  readonly seconds: number;
}

const checkpointFile = z.object({
  version: z.number().default(1),
  format: z.literal(FORMAT),
  tool: z.string(),
  campaign: z.record(z.string(), z.string()),
  checksum: z.string(),
  progress: z.unknown(),
});

/** Part by part, so that a refusal can say which part differs. It holds no path and no address. */
function identityOf(parts: object): Record<string, string> {
  return Object.fromEntries(
    Object.entries(parts).flatMap(([key, value]) =>
      value === undefined ? [] : [[key, digestOf(JSON.stringify(value))]],
    ),
  );
}

/** Whatever is wrong with the file, `Checkpoint.load` will say so. */
export function isCheckpointOf(file: string, plan: Job['plan']): boolean {
  try {
    const { campaign } = checkpointFile.parse(
      isFile(file) && JSON.parse(readFileSync(file, 'utf8')),
    );
    const identity = identityOf(plan);
    return Object.keys(plan).every((key) => campaign[key] === identity[key]);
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
  seeds: 'number of seeds',
  shards: 'division into shards',
};

/** A checkpoint holds people's lies. Each save keeps the mode of the file that it replaces. */
function createPrivately(file: string): void {
  try {
    writeFileSync(file, '', { mode: OWNER_ONLY });
  } catch (error) {
    throw fileError('write', file, error);
  }
}

export class Checkpoint<State> {
  private readonly campaign: Record<string, string>;

  constructor(
    private readonly file: string,
    job: Job,
    private readonly sources: readonly RuleSource[],
    shards: number,
  ) {
    this.campaign = identityOf({
      kind: job.kind,
      rule: sources.map(fingerprintOf),
      ...job.plan,
      shards,
    });
  }

  load(
    upgrade?: (state: State) => void,
    onNotice?: (message: string) => void,
  ): Progress<State> | undefined {
    const { file } = this;
    if (!existsSync(file)) return undefined;
    if (!isFile(file))
      throw new InputError('a checkpoint must be a plain file, not a folder or device', { file });
    const refuse = (why: string): never => {
      throw new InputError(`${why}; it was left as it is, so name another file or delete it`, {
        file,
      });
    };
    let value: unknown;
    try {
      const text = readFileSync(file, 'utf8');
      if (text === '') return undefined;
      value = JSON.parse(text);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw fileError('read', file, error);
    }
    checkVersion(value, CHECKPOINT_VERSION, 'checkpoint', () => ({ file }));
    const saved = checkpointFile.safeParse(value).data ?? refuse('this is not a whole checkpoint');
    if (saved.checksum !== digestOf(JSON.stringify(saved.progress ?? null)))
      refuse('this checkpoint is damaged');
    if (saved.campaign.rule === digestOf(JSON.stringify(this.sources.map(shallowFingerprintOf))))
      saved.campaign.rule = this.campaign.rule!;
    const keys = Object.keys({ ...saved.campaign, ...this.campaign });
    const differing = keys.find((key) => saved.campaign[key] !== this.campaign[key]);
    if (differing)
      refuse(
        `this checkpoint is from another campaign: the ${PART_NAMES[differing] ?? differing} differs`,
      );
    const progress = saved.progress as Progress<State>;
    if (saved.version === 1) upgrade?.(progress.state);
    const origin = saved.tool === TOOL_VERSION ? '' : ` by version ${saved.tool}, which may differ`;
    onNotice?.(`resuming after ${counted(progress.shardsDone, 'shard')}${origin}`);
    return progress;
  }

  save(progress: Progress<State>): void {
    const checksum = digestOf(JSON.stringify(progress));
    const saved = {
      version: CHECKPOINT_VERSION,
      format: FORMAT,
      tool: TOOL_VERSION,
      campaign: this.campaign,
      checksum,
      progress,
    };
    if (!existsSync(this.file)) createPrivately(this.file);
    writeWhole(this.file, `${JSON.stringify(saved)}\n`);
  }
}
