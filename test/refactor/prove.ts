/** Prints the figures of docs/accuracy.md: `npx tsx test/refactor/prove.ts [--help]`. */
import { Option, program } from 'commander';
import { kinds, prove, type Trial } from './proof';

const usualPackages = [
  'container/list',
  'container/ring',
  'encoding/csv',
  'encoding/pem',
  'go/doc/comment',
  'image/color',
  'regexp/syntax',
  'text/scanner',
  'text/tabwriter',
  'text/template/parse',
];

function row(name: string, trials: Trial[]): string {
  const applied = trials.filter(({ disabled }) => !disabled);
  const counts = [
    trials.length - applied.length,
    applied.length,
    applied.filter(({ claimsSameBehaviour }) => claimsSameBehaviour).length,
    applied.filter(({ failure }) => failure).length,
  ];
  return `| ${[name, ...counts].join(' | ')} |`;
}

program
  .argument('[packages...]', 'import paths in the standard library', usualPackages)
  .option('--per-kind <count>', 'sites to apply for each refactoring', Number, 40)
  .option('--seed <number>', 'seed of the sample', Number, 1)
  .addOption(
    new Option('--tests <which>', 'results to test').choices(['none', 'claimed', 'all']).default('claimed'),
  )
  .option('--verbose', 'list every site')
  .action(async (packages: string[], { perKind, seed, tests, verbose }) => {
    const trials = await prove({ packages, perKind, seed, tests });
    for (const { label, failure, disabled } of trials) {
      if (failure) console.log(`FAILED ${label}\n  ${failure}`);
      else if (verbose) console.log(disabled ? `${label}\n  disabled: ${disabled}` : label);
    }
    console.log('| refactoring | disabled | applied | claim the same behaviour | failed |');
    console.log('|---|--:|--:|--:|--:|');
    for (const kind of Object.keys(kinds)) {
      console.log(
        row(
          kind,
          trials.filter((trial) => trial.kind === kind),
        ),
      );
    }
    console.log(row('all', trials));
    process.exitCode = trials.some(({ failure }) => failure) ? 1 : 0;
  })
  .parseAsync();
