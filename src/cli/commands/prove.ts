import { Command } from 'commander';
import { DEFAULT_RULES } from '../../market/scenario/scenario.js';
import { checkResult, proofReport, proofResult } from '../../report/documents/proof.js';
import { scenarioText } from '../../report/market.js';
import { sizeText } from '../../report/proof-words.js';
import { checkView, proofText } from '../../report/proof.js';
import { textOf } from '../../report/terminal.js';
import { counted } from '../../report/text.js';
import { explainedIf } from '../../tasks/explain/explain.js';
import {
  certificateText,
  checkCertificate,
  readCertificate,
} from '../../tasks/prove/certificates.js';
import { PROOF, PROOF_SIZE, prepareProof, type ProveOptions } from '../../tasks/prove/plan.js';
import { runProof } from '../../tasks/prove/prove.js';
import { OVERRIDES } from '../../tasks/setup/load.js';
import { GAME, NOTION } from '../../tasks/setup/settings.js';
import {
  flagsFor,
  jsonFlag,
  ruleFlags,
  verifierFlags,
  withFlags,
  type RuleFlags,
} from '../flags.js';
import { oneRule, refuseFlags } from '../inputs.js';
import { windDownSignal } from '../interrupts.js';
import { EXIT, clearProgress, deliver, print, printJson, showProgress, tell, warn } from '../io.js';
import { outputFlag } from '../outputs.js';
import { reproduction } from '../reproduction.js';

interface Flags extends RuleFlags, ProveOptions {
  readonly json?: boolean;
  readonly save?: string;
  readonly certificate?: string;
  readonly check?: string;
}

async function check(file: string, flags: Flags): Promise<void> {
  const settled = Object.keys({ ...PROOF_SIZE, ...PROOF, ...OVERRIDES }).filter(
    (name) => name !== 'seed',
  );
  refuseFlags(
    flags,
    [...settled, 'save', 'certificate'],
    'cannot go with --check, which takes its terms from the certificate',
  );
  const certificate = await readCertificate(file, warn);
  const rule = await oneRule(flags, DEFAULT_RULES);
  const checked = await checkCertificate(
    certificate,
    rule,
    flags.seed ?? DEFAULT_RULES.seed,
    (size) => showProgress(() => `checking ${sizeText(size)}`),
  );
  clearProgress();
  if (flags.json) printJson(checkResult(checked));
  else print(textOf(checkView(checked)));
  if (checked.rejection !== undefined) process.exitCode = EXIT.found;
}

async function prove(flags: Flags): Promise<void> {
  if (flags.check !== undefined) return check(flags.check, flags);
  const rule = await oneRule(flags, DEFAULT_RULES);
  const { proof, certificate } = await runProof(prepareProof(rule, flags), {
    signal: windDownSignal(),
    interruptible: true,
    wantsCertificate: flags.certificate !== undefined,
    onProgress: ({ size, share, paths }) =>
      showProgress(
        () => `${sizeText(size)}: ${Math.floor(100 * share)}% · ${counted(paths, 'path')}`,
      ),
  });
  const result = await explainedIf(flags, proofReport(proof), rule);
  clearProgress();
  // The result comes first, so that a file that cannot be written does not cost the user her proof.
  if (flags.json) printJson(proofResult(result));
  else print(proofText(result, reproduction(flags.save, rule.source)));
  if (flags.save !== undefined) {
    const { scenario } = result.witness ?? result.worstMarket ?? {};
    if (scenario) deliver(scenarioText(scenario, flags.save), flags.save);
    else tell(`there is no witness, so ${flags.save} was not written`);
  }
  if (flags.certificate !== undefined) {
    if (certificate) deliver(certificateText(certificate), flags.certificate);
    else tell(`there is no proof, so ${flags.certificate} was not written`);
  }
  const status = { proved: EXIT.fine, manipulable: EXIT.found, undecided: EXIT.undecided };
  process.exitCode = result.stoppedBy === 'interrupt' ? EXIT.interrupted : status[result.verdict];
}

export const proveCommand = withFlags(
  new Command('prove')
    .addOption(
      outputFlag(
        '--save <file>',
        'write the witness, or else the market of --ratio, as a scenario',
        ['.yaml', '.json'],
      ),
    )
    .addOption(outputFlag('--certificate <file>', 'write the proof, for --check', ['.json']))
    .option('--check <file>', 'verify a certificate against the rule'),
  flagsFor({ ...PROOF, ...GAME, ...NOTION }),
  jsonFlag(),
  flagsFor(PROOF_SIZE).map((option) =>
    option.helpGroup('The size (with none, it climbs; otherwise the default is 2, 2, 2 and 1):'),
  ),
  ruleFlags(),
  verifierFlags(),
).action(prove);
