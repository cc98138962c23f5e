import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Service } from '../service/service';
import type { DiagramOptions } from './diagram-output';
import { printableLines } from './printable';

export function addDiagramCommand(program: Command, makeService: () => Promise<Service>): void {
  program
    .command('diagram')
    .description("draw a function's memory at one step, or its pointer graph")
    .argument('<file>', 'the Go file that declares the function')
    .option(
      '--func <name>',
      'f, Type.Method or, for a func literal, f.func1 (default: bare statements, or main)',
    )
    .addOption(
      new Option('--line <n>', 'after this line first runs').argParser(countFromOne).conflicts('step'),
    )
    .addOption(new Option('--step <n>', 'after this step (default: the last)').argParser(countFromOne))
    .addOption(
      new Option('--format <format>', 'markdown draws every step, and html is a page to step through')
        .choices(['mermaid', 'json', 'text', 'markdown', 'html'])
        .default('mermaid'),
    )
    .addOption(
      new Option('--from <caller>', 'run this test, subtest or caller first, for the real values').conflicts([
        'set',
        'example',
      ]),
    )
    .addOption(
      new Option('--best', 'pick the caller or the example that the panel would').conflicts([
        'from',
        'set',
        'example',
      ]),
    )
    .option('--set <name=value>', "give a parameter a Go literal, nil or another parameter's name", collect)
    .option('--example', 'invent a small value for each parameter that --set does not give')
    .option('--flip <id>', 'take the other branch of an assumption; the JSON lists their ids', collect)
    .addOption(
      new Option('--overview', 'draw what may point to what in the whole function, on any path').conflicts([
        'line',
        'step',
        'from',
        'best',
        'set',
        'example',
        'flip',
      ]),
    )
    .action(async (file: string, options: DiagramOptions) => {
      // Loaded here, so that the other commands start without the tracer.
      const { diagramOutput } = await import('./diagram-output');
      process.stdout.write(printableLines(diagramOutput(await makeService(), file, options)));
    });
}

function countFromOne(argument: string): number {
  if (!/^[1-9]\d*$/.test(argument)) throw new InvalidArgumentError('Expected a whole number from 1.');
  return Number(argument);
}

function collect(argument: string, earlier: string[] = []): string[] {
  return [...earlier, argument];
}
