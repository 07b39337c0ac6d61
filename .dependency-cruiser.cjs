// A layer may import only from the layers before it.
const layers = [
  'market',
  'kinds',
  'mechanisms',
  'verifier',
  'audit',
  'equilibria',
  'prover',
  'theory',
  'agents',
  'arena',
  'formats',
  'plugins',
  'report',
];

// Above those: each command's work and the tasks that they share, then the screen, then the shell.
const shell = '^src/(cli/|commands/[^/]+/command[^/]*$|index)';

module.exports = {
  forbidden: [
    ...layers.map((layer, index) => ({
      name: `${layer}-imports-only-earlier-layers`,
      severity: 'error',
      from: { path: `^src/${layer}/` },
      to: {
        path: `^src/(${[...layers.slice(index + 1), 'tasks', 'commands', 'tui', 'cli', 'index'].join('|')})[/.]`,
      },
    })),
    {
      name: 'work-needs-no-screen-or-shell',
      severity: 'error',
      from: { path: '^src/(tasks|commands)/', pathNot: shell },
      to: { path: `^src/tui/|${shell}` },
    },
    {
      name: 'the-screen-needs-no-shell',
      severity: 'error',
      from: { path: '^src/tui/' },
      to: { path: shell },
    },
    {
      name: 'the-core-needs-no-framework',
      severity: 'error',
      from: { path: '^src/(market|kinds|mechanisms|verifier|audit|equilibria|prover|theory)/' },
      to: { path: 'node_modules/(xstate|rxjs|react|ink)/' },
    },
    {
      name: 'the-search-knows-no-particular-rule',
      severity: 'error',
      from: { path: '^src/(audit|equilibria|prover)/' },
      to: { path: '^src/mechanisms/' },
    },
    {
      name: 'the-checker-shares-nothing-with-the-prover',
      severity: 'error',
      from: { path: '^src/prover/checker/' },
      to: { path: '^src/prover/', pathNot: '^src/prover/checker/' },
    },
    { name: 'no-cycles', severity: 'error', from: {}, to: { circular: true } },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
  },
};
