/** The calls that order goroutines: locks, groups, `Once`, `Cond` and atomics. */
import { calleeNameOf, isUnresolved } from '../../ir/callee-name';
import type { Call } from '../../ir/ir';
import { loadLocal } from '../../ir/make';
import { isUsed } from '../../ir/temporaries';
import { unparen } from '../../syntax/walk';
import type { Func } from '../../types/entity';
import { namedTypeName, qualifiedName } from '../../types/names';
import { coreType } from '../../types/shape';
import { lockMethodOf } from '../held-locks';
import { holdsReferences } from '../memory/references';
import { pointeeType } from '../typing';
import type { Invocation } from './calls';
import { elementsOf } from './evaluate';
import { referentsOf, type Spot, targetsIn } from './memory';
import type { SyncKind } from './program';
import type { Walker } from './walker';

const KINDS: Readonly<Record<string, SyncKind>> = {
  'sync.WaitGroup.Add': 'add',
  'sync.WaitGroup.Done': 'done',
  'sync.WaitGroup.Wait': 'wait',
  'golang.org/x/sync/errgroup.Group.Wait': 'wait',
  'sync.Cond.Wait': 'observe',
  'sync.Cond.Signal': 'signal',
  'sync.Cond.Broadcast': 'signal',
  'sync.Once.Do': 'once',
};

/** False if the call is none of them. `func` is undefined for a func value, and where the package is missing. */
export function performSync(w: Walker, invocation: Invocation, func: Func | undefined): boolean {
  const { call, args } = invocation;
  if (!func && !isUnresolved(call)) return false;
  const name = func ? qualifiedName(func) : '';
  const kind = func ? (KINDS[name] ?? lockKindOf(func.name, args.length - 1)) : unresolvedKindOf(call);
  if (kind) {
    w.point.gap = undefined;
    w.sync(kind, groupOf(w, call, args));
    if (kind === 'once') invocation.callBack(args[1] ?? []);
    return true;
  }
  if (name === 'sync.NewCond') return makeCond(w, invocation);
  if (!func || !/^sync(\/atomic\.|\.(Map|Pool)\.)/.test(name) || func.name === 'Range') return false;
  performAtomic(w, invocation, func);
  return true;
}

/** The lock or group whose method is called. Where its type is not known, the variable stands for it. */
export function groupOf(w: Walker, call: Call, [receiver = []]: Invocation['args']): Spot[] {
  if (!isUnresolved(call)) {
    const boxed = targetsIn(receiver).flatMap((target) => (target.kind === 'box' ? [target.spot] : []));
    return referentsOf([...receiver, ...boxed]);
  }
  const { fn } = w.point.frame;
  const callee = unparen(call.node.callee);
  const name = callee.kind === 'SelectorExpr' ? unparen(callee.operand) : undefined;
  const entity = name?.kind === 'Ident' ? fn.info.entityOf(name) : undefined;
  return fn.locals
    .filter(({ variable }) => variable && variable === entity)
    .map((local) => w.variable(local));
}

export function isCancel({ callee }: Call): boolean {
  return callee.kind === 'indirect' && namedTypeName(callee.value.type) === 'context.CancelFunc';
}

function unresolvedKindOf(call: Call): SyncKind | undefined {
  const name = calleeNameOf(call);
  return name === 'Wait' && call.args.length === 0 ? 'wait' : lockKindOf(name, call.args.length);
}

function lockKindOf(name: string, argumentCount: number): SyncKind | undefined {
  const method = argumentCount === 0 ? lockMethodOf(name) : undefined;
  if (!method) return undefined;
  if (!method.takes) return 'unlock';
  if (method.mayFail) return 'tryLock';
  return method.isShared ? 'readLock' : 'lock';
}

function makeCond(w: Walker, { call, args: [locker = []], results: [result] }: Invocation): boolean {
  const cond = result && coreType(pointeeType(result.type));
  const field = cond?.kind === 'struct' ? cond.fields.find(({ name }) => name === 'L') : undefined;
  if (!result || !field) return false;
  const made = w.region(call, { kind: 'made', site: loadLocal(result, call.node) });
  w.copy([made.child(field)], locker);
  w.add(w.variable(result), made.ref);
  return true;
}

/** What is stored comes out again, as from a channel. */
function performAtomic(w: Walker, { call, args, results }: Invocation, { name }: Func): void {
  const [receiver = [], ...stored] = args;
  const spots = referentsOf(receiver);
  const writes = !/^Load($|[IUP])/.test(name);
  w.access(spots, call.node, { writes, isAtomic: true });
  w.copy(elementsOf(spots), stored.flat());
  for (const result of results.filter(({ type }) => holdsReferences(type))) {
    // A pool also gives what its `New` makes.
    const made = name === 'Get' ? [w.region(result, { kind: 'result', isFresh: true })] : elementsOf(spots);
    w.copy([w.variable(result)], made);
  }
  if (name === 'Put') {
    w.point.gap = { node: call.node, given: stored.flat(), isStandard: true, mayWait: false };
  }
  if (writes) w.sync('signal', spots);
  if (results.some((result) => isUsed(w.point.frame.fn, result))) w.sync('observe', spots);
}
