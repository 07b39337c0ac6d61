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
  'tasks',
  'tui',
  'cli',
];

module.exports = {
  forbidden: [
    ...layers.slice(0, -1).map((layer, index) => ({
      name: `${layer}-imports-only-earlier-layers`,
      severity: 'error',
      from: { path: `^src/${layer}/` },
      to: { path: `^src/(${[...layers.slice(index + 1), 'index'].join('|')})[/.]` },
    })),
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
