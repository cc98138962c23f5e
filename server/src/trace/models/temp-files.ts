/** A temporary file is the program's own, so its content is known. It is kept in memory, and using it never fails. */
import { basic, errorType } from '../../types/universe';
import type { CallSite, Model, Task } from '../machine/callable';
import { LIBRARY_SITE, type Machine } from '../machine/machine';
import { Undecided } from '../machine/signals';
import { standInType, structOf } from '../machine/stand-ins';
import { Cell } from '../memory/cell';
import { Aggregate, Boxed, Unknown, type Val } from '../memory/value';
import { byteValues } from '../ops/convert';
import { foreignCell } from '../ops/pointers';
import { sliceOf, writeElements } from '../ops/slices';
import {
  byteSlice,
  callMethod,
  fieldCell,
  fieldNamed,
  libraryEntity,
  libraryFunction,
  libraryVariable,
  type Models,
  named,
  numberArg,
  textArg,
} from './arguments';

const FILE = standInType(
  'os.File',
  structOf({ content: basic('string'), offset: basic('int'), closed: basic('bool') }),
  {},
);

/** Its state is in cells, so that it is drawn, and forgotten if the file goes to a call that is not entered. */
class TempFile {
  isRemoved = false;

  constructor(
    private readonly machine: Machine,
    private readonly cell: Cell,
    readonly name: Unknown,
  ) {}

  get content(): string {
    return textArg(this.machine, fieldNamed(this.cell, 'content'));
  }

  get offset(): number {
    return numberArg(fieldNamed(this.cell, 'offset'));
  }

  get isClosed(): boolean {
    return fieldNamed(this.cell, 'closed') === true;
  }

  set(field: 'content' | 'offset' | 'closed', value: Val): void {
    fieldCell(this.cell, field).write(value, this.machine.now);
  }

  resized(size: number): string {
    this.machine.budget.reserve(size);
    return this.content.slice(0, size).padEnd(size, '\0');
  }

  read(most: number): string {
    const bytes = this.content.slice(this.offset, this.offset + most);
    this.set('offset', this.offset + bytes.length);
    return bytes;
  }

  write(bytes: string): Val[] {
    const end = this.offset + bytes.length;
    if (bytes !== '') this.set('content', this.resized(this.offset) + bytes + this.content.slice(end));
    this.set('offset', end);
    return [bytes.length, null];
  }
}

type FileModel = (machine: Machine, file: TempFile, args: readonly Val[]) => ReturnType<Model>;

/** `handle` is the pointer to it, or its name. */
function fileOf(machine: Machine, handle: Val | undefined): TempFile | undefined {
  const note = handle instanceof Cell || handle instanceof Unknown ? machine.notes.get(handle) : undefined;
  return note instanceof TempFile ? note : undefined;
}

/** The error's text has the file's name, which is unknown. */
function failure(machine: Machine, { resultShapes }: CallSite): Val[] {
  const error = machine.unknown(machine.shapes.of(errorType), 'from a closed file');
  error.nonNil = true;
  return [...resultShapes.slice(0, -1).map((shape) => (shape.kind === 'int' ? 0 : null)), error];
}

function whileOpen(run: FileModel): Model {
  return (machine, [self, ...args], site) => {
    const file = fileOf(machine, self);
    if (!file?.isClosed) return file && run(machine, file, args);
    return site.resultShapes.length > 0 ? failure(machine, site) : undefined;
  };
}

function byName(run: FileModel): Model {
  return (machine, [name, ...args]) => {
    const file = fileOf(machine, name);
    return file && !file.isRemoved ? run(machine, file, args) : undefined;
  };
}

function position(value: number): number {
  if (value < 0) throw new Undecided('a position before the start of a file');
  return value;
}

const createTemp: Model = (machine, [folder, pattern]) => {
  if (folder !== '' || /[/\\]/.test(textArg(machine, pattern))) return undefined;
  const cell = machine.allocate(machine.shapes.of(FILE), LIBRARY_SITE, new Aggregate([]));
  const file = new TempFile(machine, cell, machine.unknown(machine.shapes.basic('string'), 'a random name'));
  machine.notes.set(cell, file).set(file.name, file);
  return [cell, null];
};

const read: FileModel = (machine, file, [given = null]) => {
  const buffer = sliceOf(machine, given, undefined);
  if (!buffer?.length) return [0, null];
  const bytes = file.read(buffer.length);
  writeElements(machine, buffer, 0, byteValues(bytes));
  return [bytes.length, bytes === '' ? libraryVariable(machine, 'io', 'EOF') : null];
};

const seek: FileModel = (_, file, [distance, whence]) => {
  const base = [0, file.offset, file.content.length][numberArg(whence)];
  if (base === undefined) return undefined;
  file.set('offset', position(base + numberArg(distance)));
  return [file.offset, null];
};

function* readFrom(machine: Machine, file: TempFile, [reader = null]: readonly Val[]): Task {
  const readAll = libraryFunction(machine, 'io', 'ReadAll') ?? null;
  const [bytes, error = null] = yield { callee: readAll, args: [reader] };
  const [count = 0] = file.write(textArg(machine, bytes));
  return [count, error];
}

const writeTo: FileModel = (machine, file, [writer]) => {
  if (!(writer instanceof Boxed)) return undefined;
  const bytes = file.read(Infinity);
  return bytes === '' ? [0, null] : callMethod(machine, writer, 'Write', [byteSlice(machine, bytes)]);
};

const stat: FileModel = (machine, file) => {
  const entity = libraryEntity(machine, 'os', 'fileStat');
  if (entity?.kind !== 'type') return undefined;
  const info = foreignCell(machine, machine.shapes.of(entity.type), 'from Stat');
  machine.notes.set(info, file.content.length);
  return [new Boxed(info.shape.pointer, info), null];
};

/** Each gives undefined for any other file. */
export const TEMP_FILE_MODELS: Models = {
  'os.CreateTemp': createTemp,
  'os.File.Name': (machine, [self]) => {
    const file = fileOf(machine, self);
    return file && [file.name];
  },
  'os.File.Read': whileOpen(read),
  ...named(
    'os.File',
    'Write WriteString',
    whileOpen((machine, file, [data]) => file.write(textArg(machine, data))),
  ),
  'os.File.ReadFrom': whileOpen(readFrom),
  'os.File.WriteTo': whileOpen(writeTo),
  'os.File.Seek': whileOpen(seek),
  'os.File.Sync': whileOpen(() => [null]),
  'os.File.Stat': whileOpen(stat),
  'os.fileStat.Size': (machine, [info]) => {
    const size = info instanceof Cell ? machine.notes.get(info) : undefined;
    return typeof size === 'number' ? [size] : undefined;
  },
  'os.File.Truncate': whileOpen((_, file, [size]) => {
    file.set('content', file.resized(position(numberArg(size))));
    return [null];
  }),
  'os.File.Close': whileOpen((_, file) => {
    file.set('closed', true);
    return [null];
  }),
  'os.ReadFile': byName((machine, file) => [byteSlice(machine, file.content), null]),
  'os.WriteFile': byName((machine, file, [data]) => {
    file.set('content', textArg(machine, data));
    return [null];
  }),
  'os.Remove': byName((_, file) => {
    file.isRemoved = true;
    return [null];
  }),
};
