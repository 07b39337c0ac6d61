import { Option } from 'commander';
import { DEFAULT_RULES } from '../../market/scenario/scenario.js';
import { counted } from '../../report/text.js';
import { checkResult, proofResult } from './document.js';
import { scenarioText } from '../../report/market.js';
import { sizeText } from './words.js';
import { checkView, proofView } from './view.js';
import { explainedIf } from '../../tasks/explain/explain.js';
import { certificateText, checkCertificate, readCertificate } from './certificates.js';
import { PROOF, PROOF_SIZE, prepareProof, type ProveOptions } from './plan.js';
import { runProof } from './prove.js';
import { OVERRIDES } from '../../tasks/setup/load.js';
import { GAME, NOTION } from '../../tasks/setup/settings.js';
import { tellOfFault } from '../../cli/campaigns.js';
import { defineCommand, type CommandOutput } from '../../cli/command.js';
import { flagsFor, ruleFlags, verifierFlags, type RuleFlags } from '../../cli/flags.js';
import { oneRule, refuseFlags } from '../../cli/inputs.js';
import { windDownSignal } from '../../cli/interrupts.js';
import { EXIT, deliverIf, warn } from '../../cli/io.js';
import { outputFlag } from '../../cli/outputs.js';
import { showProgress } from '../../cli/progress.js';
import { reproduction } from '../../cli/reproduction.js';

interface Flags extends RuleFlags, ProveOptions {
  readonly json?: boolean;
  readonly save?: string;
  readonly certificate?: string;
  readonly check?: string;
}

async function check(file: string, flags: Flags): Promise<CommandOutput> {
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
  const status = checked.rejection === undefined ? EXIT.fine : EXIT.found;
  return { document: checkResult(checked), view: checkView(checked), status };
}

async function prove(_: undefined, flags: Flags): Promise<CommandOutput> {
  if (flags.check !== undefined) return check(flags.check, flags);
  const rule = await oneRule(flags, DEFAULT_RULES);
  const { report, certificate } = await runProof(prepareProof(rule, flags), {
    signal: windDownSignal(),
    interruptible: true,
    onFault: tellOfFault,
    wantsCertificate: flags.certificate !== undefined,
    onProgress: (size, share, paths) =>
      showProgress(
        () => `${sizeText(size)}: ${Math.floor(100 * share)}% · ${counted(paths, 'path')}`,
      ),
  });
  const result = await explainedIf(flags, report, rule);
  const { scenario } = result.witness ?? result.worstMarket ?? {};
  const status = { proved: EXIT.fine, manipulable: EXIT.found, undecided: EXIT.undecided };
  return {
    document: proofResult(result),
    view: proofView(result, reproduction(flags.save, rule.source)),
    save() {
      deliverIf(
        flags.save,
        scenario && ((file) => scenarioText(scenario, file)),
        'there is no witness',
      );
      deliverIf(
        flags.certificate,
        certificate && (() => certificateText(certificate)),
        'there is no proof',
      );
    },
    status: result.stoppedBy === 'interrupt' ? EXIT.interrupted : status[result.verdict],
  };
}

export const proveCommand = defineCommand({
  settings: [
    outputFlag('--save <file>', 'write the witness, or else the market of --ratio, as a scenario', [
      '.yaml',
      '.json',
    ]),
    outputFlag('--certificate <file>', 'write the proof, for --check', ['.json']),
    new Option('--check <file>', 'verify a certificate against the rule'),
    flagsFor({ ...PROOF, ...GAME, ...NOTION }),
    flagsFor(PROOF_SIZE).map((option) =>
      option.helpGroup('The size (with none, it climbs; otherwise the default is 2, 2, 2 and 1):'),
    ),
    ruleFlags(),
    verifierFlags(),
  ],
  work: prove,
});
