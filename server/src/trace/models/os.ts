import type { Variable } from '../../types/entity';
import { basic, errorType } from '../../types/universe';
import type { Model } from '../machine/callable';
import type { Machine } from '../machine/machine';
import { Panic, Stop } from '../machine/signals';
import { boxedStruct, standInType, structOf } from '../machine/stand-ins';
import { Cell } from '../memory/cell';
import type { Val } from '../memory/value';
import { bytesOf } from '../ops/convert';
import { foreignCell } from '../ops/pointers';
import { callOf, libraryFunction, type Models, named, numberArg, receiverArg } from './arguments';
import { TEMP_FILE_MODELS } from './temp-files';

type Stream = 'stdout' | 'stderr';

const STREAMS = new Map<string, Stream | 'stdin'>([
  ['Stdin', 'stdin'],
  ['Stdout', 'stdout'],
  ['Stderr', 'stderr'],
]);

/** The value of `os.Stdin`, `os.Stdout` and `os.Stderr`. */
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

export function isStdin(machine: Machine, file: Val): boolean {
  return file instanceof Cell && machine.notes.get(file) === 'stdin';
}

/** Gives the results of a `Write`. */
export function write(
  machine: Machine,
  stream: Stream,
  { text, hasGaps }: { text: string; hasGaps: boolean },
): Val[] {
  if (hasGaps) machine.distrust('Something unknown was printed.');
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

const writeToFile: Model = (machine, [file, data = null]) => {
  const stream = streamOf(machine, file);
  const text = bytesOf(machine, data);
  return stream && write(machine, stream, { text: text ?? '?', hasGaps: text === undefined });
};

/** A stream with no `ReadFrom`, which `io.Copy` would otherwise hand the work back to. */
const PLAIN_WRITER = standInType('os.fileWithoutReadFrom', structOf({}), {
  Write: { results: [basic('int'), errorType], model: writeToFile },
});

const copyToFile: Model = (machine, [file, reader = null]) => {
  const stream = streamOf(machine, file);
  const copy = stream && libraryFunction(machine, 'io', 'Copy');
  if (!copy) return undefined;
  const writer = boxedStruct(machine, PLAIN_WRITER, []);
  machine.notes.set(receiverArg(machine, writer.value), stream);
  return callOf(copy, [writer, reader]);
};

/** A `ServeMux` notes where each pattern was registered, for its messages. */
const callerOfLibrary: Model = (machine, _, { resultShapes }) =>
  machine.isShown ? undefined : [...resultShapes.slice(0, -1).map((shape) => machine.unknown(shape)), true];

function orOfTempFile(name: string, ofStream: Model): Models {
  return { [name]: (...call) => ofStream(...call) ?? TEMP_FILE_MODELS[name]?.(...call) };
}

const atLeastOne: Model = (machine) => {
  const count = machine.unknown(machine.shapes.basic('int'), 'from the runtime');
  count.min = 1;
  return [count];
};

export const OS_MODELS: Models = {
  'os.Exit': (_, [status]) => exit(typeof status === 'object' ? 1 : numberArg(status)),
  ...TEMP_FILE_MODELS,
  ...orOfTempFile('os.File.Write', writeToFile),
  ...orOfTempFile('os.File.WriteString', writeToFile),
  ...orOfTempFile('os.File.ReadFrom', copyToFile),
  ...named('runtime', 'NumCPU GOMAXPROCS NumGoroutine', atLeastOne),
  ...named('runtime', 'GC KeepAlive LockOSThread UnlockOSThread', () => []),
  'runtime.Caller': callerOfLibrary,
  'runtime.Goexit': goexit,
};
