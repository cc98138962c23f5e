// The `pointee` command. The server, the tracer and the other commands are imported late, so that none pays for another at start-up.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { description, version } from '../../../package.json';
import { tuneForEditing } from '../host/engine';
import type { GoSettings } from '../host/find-go';
import type { Service } from '../service/service';
import { InputError } from '../workspace/errors';
import { splitTags } from '../workspace/go-flags';
import { knownArchitectures, knownSystems } from '../workspace/platforms';
import type { AllocationsOptions } from './allocations';
import type { CheckOptions } from './check';
import { addDiagramCommand } from './diagram';
import type { ExplainOptions } from './explain';
import { complain, exitCodes, note } from './output';
import { printableLines } from './printable';

const program = new Command('pointee')
  .description(description)
  .version(version)
  .option('--goroot <folder>', "Go's installation (default: found as the go command would)", goInstallation)
  .option('--goos <os>', 'the operating system to analyse for', oneOf(knownSystems))
  .option('--goarch <arch>', 'the architecture to analyse for', oneOf(knownArchitectures))
  .option('--tags <list>', 'build tags, separated by commas or spaces', splitTags)
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({ outputError: (text, write) => write(printableLines(text)) })
  .exitOverride();

program
  .command('check')
  .description('report mistakes with copies, pointers and shared memory')
  .argument('[path...]', 'files, folders or patterns such as ./...', ['.'])
  .addOption(formatOption('text', 'json', 'sarif', 'github'))
  .addOption(jobsOption())
  .option('--hints', 'report hints as well as warnings')
  .option('--fix', 'apply the preferred fixes, then report what is left')
  .option('--no-cache', 'analyse everything, and leave nothing for the next run')
  .addOption(new Option('--diff', 'show what --fix would change').conflicts(['fix', 'format']))
  .option('--baseline <file>', "leave out the findings in this file (default: the project file's)")
  .option('--no-baseline', "report the findings in the project file's baseline too")
  .addOption(
    new Option('--write-baseline <file>', 'accept the findings that there are now').conflicts([
      'fix',
      'diff',
      'format',
      'since',
    ]),
  )
  .addOption(
    new Option('--since <revision>', 'report only what is new since this git revision').conflicts([
      'fix',
      'diff',
    ]),
  )
  .action(async (patterns: string[], options: CheckOptions) => {
    const { check } = await import('./commands');
    await check(program.opts<GoSettings>(), patterns, options);
  });

program
  .command('explain')
  .description('print the hovers at FILE:LINE[:COL], or the kind, size and storage of every variable')
  .argument('<path...>', 'one FILE:LINE[:COL], or files, folders or patterns such as ./...')
  .addOption(formatOption('text', 'json'))
  .addOption(jobsOption())
  .action(async (patterns: string[], options: ExplainOptions) => {
    const { explainPosition, explainVariables, parsePosition } = await import('./commands');
    const position = patterns.map(parsePosition).find(Boolean);
    if (position && patterns.length > 1) throw new InputError('give one FILE:LINE:COL, and no other path');
    if (position) return explainPosition(await makeService(), position, options.format);
    await explainVariables(program.opts<GoSettings>(), patterns, options);
  });

program
  .command('allocations')
  .description('list where the functions of a file allocate, and why')
  .argument('<file>', 'a Go file')
  .option('--func <name>', 'only this function, or Type.Method')
  .addOption(formatOption('text', 'json'))
  .action(async (file: string, options: AllocationsOptions) => {
    const { showAllocations } = await import('./commands');
    showAllocations(await makeService(), file, options);
  });

program
  .command('changes')
  .description('list the places that change a field or variable, or the memory that it refers to')
  .argument('<place>', 'its name, as FILE:LINE:COL')
  .addOption(formatOption('text', 'json'))
  .action(async (place: string, options: { format: 'text' | 'json' }) => {
    const { printChanges } = await import('./commands');
    printChanges(await makeService(), place, options.format);
  });

addDiagramCommand(program, makeService);

program
  .command('rules')
  .description('list the rules, or explain one')
  .argument('[id]', 'the rule to explain')
  .addOption(formatOption('text', 'json'))
  .action(async (id: string | undefined, options: { format: 'text' | 'json' }) => {
    const { showRules } = await import('./commands');
    showRules(id, options.format);
  });

program
  .command('lsp')
  .description('run the language server on standard input and output')
  // Many clients pass this whether it is needed or not.
  .addOption(new Option('--stdio').hideHelp())
  // The protocol's library reads this from the arguments itself.
  .option('--clientProcessId <pid>', 'exit when this process has ended')
  .action(async () => {
    await tuneForEditing();
    const { runServer } = await import('./lsp');
    runServer(program.opts<GoSettings>());
  });

function formatOption(usual: string, ...others: string[]): Option {
  return new Option('--format <format>', 'the form of the output').choices([usual, ...others]).default(usual);
}

function jobsOption(): Option {
  return new Option('--jobs <n>', 'threads to use (default: by the amount of code)').argParser((argument) => {
    if (!(Number(argument) >= 1)) throw new InvalidArgumentError('Expected 1 or more.');
    return Math.floor(Number(argument));
  });
}

function oneOf(names: ReadonlySet<string>): (argument: string) => string {
  return (argument) => {
    if (!names.has(argument)) throw new InvalidArgumentError(`Go knows ${[...names].join(', ')}.`);
    return argument;
  };
}

function goInstallation(folder: string): string {
  if (!existsSync(resolve(folder, 'src/runtime'))) throw new InvalidArgumentError('It has no src/runtime.');
  return resolve(folder);
}

async function makeService(): Promise<Service> {
  const { openService } = await import('./commands');
  return openService(program.opts<GoSettings>(), note, {});
}

function reportFailure(error: unknown): void {
  if (error instanceof CommanderError) {
    // It has printed its own message, or the help that was asked for.
    if (error.exitCode !== 0) process.exitCode = exitCodes.couldNotRun;
  } else if (error instanceof InputError) {
    complain(error.message);
  } else {
    complain(`internal error: ${error instanceof Error ? error.stack : String(error)}`);
  }
}

// A reader such as `head` may close the pipe early, which is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') complain(`cannot write the output: ${error.message}`);
  process.exit();
});
// Left to itself, Commander takes Electron for a packaged app, and the script's path for the command.
program.parseAsync(process.argv, { from: 'node' }).catch(reportFailure);
