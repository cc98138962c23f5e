/** Runs a test as `go test -run` does: alone, and printing its log only once it has failed. */
import type { IrFunction } from '../../ir/ir';
import { textOf } from '../../syntax/walk';
import type { Type } from '../../types/type';
import { baseName } from '../../workspace/paths';
import { FuncValue, type Model, modelValue, NO_RESULTS, NO_SITE, type Task } from '../machine/callable';
import { spawn } from '../machine/calls';
import { type GoFrame, ModelFrame, nearestShown } from '../machine/frame';
import { Crash } from '../machine/interpreter';
import { LIBRARY_SITE, type Machine } from '../machine/machine';
import { Panic } from '../machine/signals';
import { Cell } from '../memory/cell';
import type { Shape } from '../memory/shape';
import { type Val, zeroOf } from '../memory/value';
import { fromBytes } from '../ops/utf8';
import { boxedString, listArg, type Models, named, receiverArg } from './arguments';
import { write } from './os';
import { Printer } from './printer';
import { printAll, printf } from './printf';

type Text = Parameters<typeof write>[2];

/** What a `*testing.T` stands for. */
export class Test {
  hasFailed = false;
  isSkipped = false;
  /** Its function has ended, which its parallel subtests wait for. */
  hasReturned = false;
  isParallel = false;
  hasGoroutine = false;
  /** Its subtests that have not ended. */
  readonly running = new Set<Test>();
  readonly cleanups: Val[] = [];
  readonly unprinted: Text[] = [];
  readonly helpers = new Set<IrFunction>();
  readonly namesUsed = new Map<string, number>();

  constructor(
    readonly name: string,
    readonly cell: Cell,
    readonly parent?: Test,
  ) {}

  get depth(): number {
    return this.parent ? this.parent.depth + 1 : 0;
  }
}

/** A `*testing.T` or the like, whose insides say nothing about the user's code. */
export function isTestingHandle(type: Type): boolean {
  const base = type.kind === 'pointer' ? type.element : type;
  return (
    base.kind === 'named' && base.entity.home?.pkg.importPath === 'testing' && HANDLE.test(base.entity.name)
  );
}

const HANDLE = /^(T|B|TB)$/;

/** A func literal that is the body of a subtest goes by the subtest's name. */
export function titleOf({ instance: { fn }, machine, call, parent }: GoFrame): string {
  const [handle] = call.args;
  const isCalledByModel = fn.literal && parent instanceof ModelFrame;
  const test = isCalledByModel && handle instanceof Cell ? machine.notes.get(handle) : undefined;
  return test instanceof Test ? fromBytes(test.name) : fn.name;
}

/** `shape` is that of `testing.T`. */
export function newTest(machine: Machine, shape: Shape, name: string, parent?: Test): Test {
  const test = new Test(name, machine.allocate(shape, LIBRARY_SITE, zeroOf(shape)), parent);
  machine.notes.set(test.cell, test);
  return test;
}

export function* runTest(machine: Machine, test: Test, body: Val): Task {
  const { scheduler } = machine;
  const goroutine = scheduler.current;
  const outerName = goroutine.subtest;
  goroutine.subtest = test.parent ? fromBytes(test.name.slice(test.name.indexOf('/'))) : '';
  let panic = yield* caught(body, [test.cell]);
  test.hasReturned = true;
  scheduler.wakeAll(test);
  while (!panic && test.running.size > 0) yield { waitFor: test, why: 'for its parallel subtests' };
  for (let cleanup = test.cleanups.pop(); cleanup !== undefined; cleanup = test.cleanups.pop()) {
    panic = (yield* caught(cleanup, [])) ?? panic;
  }
  // Go gives each test a goroutine, so no deferred call of the test around it can recover.
  if (panic) throw new Crash(panic);
  goroutine.subtest = outerName;
  test.parent?.running.delete(test);
  if (test.parent) scheduler.wakeAll(test.parent);
  return NO_RESULTS;
}

function* caught(callee: Val, args: readonly Val[]): Task<Panic | undefined> {
  try {
    yield { callee, args };
    return undefined;
  } catch (signal) {
    if (!(signal instanceof Panic)) throw signal;
    return signal.exits ? undefined : signal;
  }
}

/** A subtest gets a goroutine only if it may need one, since a picture is plainer without. */
function* runSubtest(machine: Machine, parent: Test, [name, body = null]: readonly Val[]): Task {
  const test = newTest(machine, parent.cell.shape, subtestName(parent, name), parent);
  parent.running.add(test);
  if (mayTurnParallel(body)) {
    test.hasGoroutine = true;
    const callee = modelValue('a subtest', () => runTest(machine, test, body));
    spawn(machine, { callee, args: [], site: NO_SITE });
    while (parent.running.has(test) && !test.isParallel) yield { waitFor: parent, why: 'for its subtest' };
  } else {
    yield* runTest(machine, test, body);
  }
  return [!test.hasFailed];
}

function subtestName({ name: outer, namesUsed }: Test, given: Val | undefined): string {
  const name = typeof given === 'string' ? given.replace(/[\t-\r ]/g, '_') : '?';
  const earlier = namesUsed.get(name) ?? 0;
  namesUsed.set(name, earlier + 1);
  const isPlain = earlier === 0 && name !== '';
  return `${outer}/${name}${isPlain ? '' : `#${String(earlier).padStart(2, '0')}`}`;
}

function mayTurnParallel(body: Val): boolean {
  const target = body instanceof FuncValue ? body.target : undefined;
  const fn = target?.kind === 'closure' ? target.instance.fn : undefined;
  const declaration = target?.kind === 'declared' ? target.func.home?.declaration : fn?.home.declaration;
  if (!declaration) return false;
  return textOf(declaration.file, fn?.literal ?? declaration).includes('.Parallel(');
}

function* parallel(machine: Machine, test: Test): Task {
  const { parent } = test;
  if (test.isParallel) throw new Panic(boxedString(machine, 'testing: t.Parallel called multiple times'));
  test.isParallel = true;
  if (!parent) return NO_RESULTS;
  if (!test.hasGoroutine) {
    machine.distrust('This subtest is run at once here, though ', { code: 'Parallel' }, ' puts it off.');
    return NO_RESULTS;
  }
  machine.scheduler.wakeAll(parent);
  while (!parent.hasReturned) yield { waitFor: parent, why: 'for the test around it to return' };
  return NO_RESULTS;
}

function fail(machine: Machine, test: Test): void {
  if (test.hasFailed) return;
  if (test.parent) fail(machine, test.parent);
  test.hasFailed = true;
  const heading = { text: `${'    '.repeat(test.depth)}--- FAIL: ${test.name}\n`, hasGaps: false };
  for (const text of [heading, ...test.unprinted.splice(0)]) write(machine, 'stdout', text);
}

function* log(machine: Machine, test: Test, isFormatted: boolean, args: readonly Val[]): Task<void> {
  const place = placeOfLog(machine, test);
  const printer = new Printer(machine);
  const [first, second] = args;
  if (!isFormatted) yield* printAll(printer, listArg(machine, first), 'println');
  else if (typeof first === 'string') yield* printf(printer, first, listArg(machine, second));
  else printer.gap();
  const indent = '    '.repeat(test.depth + 1);
  const message = printer.text.replace(/\n$/, '').replaceAll('\n', `\n${indent}    `);
  const text = { text: `${indent}${place}${message}\n`, hasGaps: printer.hasGaps };
  machine.budget.reserve(text.text.length);
  if (test.hasFailed) write(machine, 'stdout', text);
  else test.unprinted.push(text);
}

/** The line of the innermost call that is not in a helper. */
function placeOfLog(machine: Machine, test: Test): string {
  let frame = nearestShown(machine.scheduler.current.top);
  while (frame?.shownCaller && test.helpers.has(frame.instance.fn)) frame = frame.shownCaller;
  const node = frame?.position.value;
  if (!frame || !node) return '';
  const { path, lines } = frame.instance.fn.home.declaration.file;
  return `${baseName(path)}:${lines.lineOf(node.start)}: `;
}

function markHelper(machine: Machine, test: Test): void {
  const { top } = machine.scheduler.current;
  if (top && 'instance' in top) test.helpers.add(top.instance.fn);
}

function failNow(machine: Machine, test: Test): never {
  fail(machine, test);
  throw new Panic(null, true);
}

function skipNow(_machine: Machine, test: Test): never {
  test.isSkipped = true;
  throw new Panic(null, true);
}

type Method = (machine: Machine, test: Test, args: readonly Val[]) => ReturnType<Model>;
type Action = (machine: Machine, test: Test) => void;

/** A `T` that comes from elsewhere is taken to be a test that has just begun. */
function method(run: Method): Model {
  return (machine, [self, ...args]) => {
    const { root } = receiverArg(machine, self);
    const noted = machine.notes.get(root);
    const test = noted instanceof Test ? noted : new Test('Test', root);
    machine.notes.set(root, test);
    return run(machine, test, args);
  };
}

function action(act: Action): Model {
  return method((machine, test) => {
    act(machine, test);
    return NO_RESULTS;
  });
}

/** `Error` and `Errorf` for the name `Error`. */
function logging(name: string, then?: Action): Models {
  const modelOf = (isFormatted: boolean): Model =>
    method(function* (machine, test, args) {
      yield* log(machine, test, isFormatted, args);
      then?.(machine, test);
      return NO_RESULTS;
    });
  return { [`testing.common.${name}`]: modelOf(false), [`testing.common.${name}f`]: modelOf(true) };
}

/** `TestMain` waits here while the test runs. The note says whether all of it so far was followed. */
function* runSuite(machine: Machine, [suite]: readonly Val[]): Task {
  const cell = receiverArg(machine, suite);
  machine.notes.set(cell, machine.doubts.count === 0);
  yield { waitFor: cell, why: 'for the tests' };
  return [0];
}

export const TESTING_MODELS: Models = {
  'testing.M.Run': (machine, args) => (machine.isShown ? undefined : runSuite(machine, args)),
  'testing.T.Run': method(runSubtest),
  'testing.T.Parallel': method(parallel),
  ...logging('Log'),
  ...logging('Error', fail),
  ...logging('Fatal', failNow),
  ...logging('Skip', skipNow),
  'testing.common.Fail': action(fail),
  'testing.common.FailNow': action(failNow),
  'testing.common.SkipNow': action(skipNow),
  'testing.common.Helper': action(markHelper),
  'testing.common.Cleanup': method((_machine, test, [cleanup = null]) => {
    test.cleanups.push(cleanup);
    return NO_RESULTS;
  }),
  'testing.common.Name': method((_machine, test) => [test.name]),
  'testing.common.Failed': method((_machine, test) => [test.hasFailed]),
  'testing.common.Skipped': method((_machine, test) => [test.isSkipped]),
  ...named('testing', 'Short Verbose', () => [false]),
};
