import type { Variable } from '../../types/entity';
import type { Machine } from '../machine/machine';
import { Panic, Stop } from '../machine/signals';
import { Cell } from '../memory/cell';
import type { Val } from '../memory/value';
import { bytesOf } from '../ops/convert';
import { foreignCell } from '../ops/pointers';
import { type Models, named, numberArg } from './arguments';

type Stream = 'stdout' | 'stderr';

const STREAMS = new Map<string, Stream>([
  ['Stdout', 'stdout'],
  ['Stderr', 'stderr'],
]);

/** The value of `os.Stdout` and `os.Stderr`. */
export function streamVariable(machine: Machine, { name, home }: Variable): Val | undefined {
  const stream = home?.pkg.importPath === 'os' && !machine.program.isOwn(home.pkg) && STREAMS.get(name);
  if (!stream) return undefined;
  const file = foreignCell(machine, machine.shapes.opaque, `os.${name}`);
  machine.notes.set(file, stream);
  return file;
}

export function streamOf(machine: Machine, file: Val | undefined): Stream | undefined {
  const note = file instanceof Cell ? machine.notes.get(file) : undefined;
  return note === 'stdout' || note === 'stderr' ? note : undefined;
}

/** Gives the results of a `Write`. */
export function write(
  machine: Machine,
  stream: Stream,
  { text, hasGaps }: { text: string; hasGaps: boolean },
): Val[] {
  if (hasGaps) machine.distrust('Something unknown, or an address, was printed.');
  if (stream === 'stderr') {
    machine.distrust('The output has lines from standard error, without any prefix of the log.');
  }
  machine.print(text);
  return [hasGaps ? machine.unknown(machine.shapes.basic('int')) : text.length, null];
}

export function exit(status: number): never {
  if (status === 0) throw new Stop('returned', undefined);
  throw new Stop('panicked', [`The program exits with status ${status}.`]);
}

function goexit(): never {
  throw new Panic(null, true);
}

export const OS_MODELS: Models = {
  'os.Exit': (_, [status]) => exit(typeof status === 'object' ? 1 : numberArg(status)),
  ...named('os.File', 'Write WriteString', (machine, [file, data = null]) => {
    const stream = streamOf(machine, file);
    const text = bytesOf(machine, data);
    return stream && write(machine, stream, { text: text ?? '?', hasGaps: text === undefined });
  }),
  ...named('runtime', 'GC KeepAlive LockOSThread UnlockOSThread', () => []),
  'runtime.Goexit': goexit,
  ...named('testing.common', 'Fatal Fatalf FailNow Skip Skipf SkipNow', goexit),
};
