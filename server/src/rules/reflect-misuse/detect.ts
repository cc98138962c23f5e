/** Calls into `reflect` that cannot do what is meant, given what is statically known of the value. */
import { restingOn } from '../../base/inputs';
import type { FactCache } from '../../flow/cache';
import { outermost, summaryOf } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import { importQuery } from '../../flow/package-imports';
import { calledFunc } from '../../flow/summary/library';
import { withClosures } from '../../ir/functions';
import { guardsOf } from '../../ir/guards';
import type { Call, IrFunction, Local, Value } from '../../ir/ir';
import { operationsOf } from '../../ir/visit';
import type { Func } from '../../types/entity';
import { namedTypeName } from '../../types/names';
import { type Kind, kindOf } from '../../types/shape';
import { pointerTo } from '../../types/universe';
import { inputs as sourceInputs } from '../../workspace/inputs';
import { type ReachedCall, reachedCalls, reflectNameOf } from './follow';
import type { Knowledge, Reflected } from './knowledge';

export interface ReflectMisuse {
  readonly kind:
    'fields of pointer' | 'fields of interface' | 'elem of struct' | 'set of copy' | 'value of value';
  /** The call into `reflect`, and the function that makes it. */
  readonly call: Call;
  readonly fn: IrFunction;
  readonly method: string;
  readonly reflected: Reflected;
  /** Where a helper makes it: the call in the checked function that leads there. */
  readonly through?: HelperCall;
}

export interface HelperCall {
  readonly call: Call;
  /** The helper would follow a pointer to the value, if it were given one. */
  readonly followsPointer: boolean;
}

const FIELD_METHOD = /^(Value|Type)\.(NumField|Field|FieldByName|FieldByIndex|FieldByNameFunc|Fields)$/;
const SET_METHOD = /^Value\.Set(Bool|Bytes|Cap|Complex|Float|Int|Len|Pointer|String|Uint|Zero)?$/;
const MAX_HELPER_DEPTH = 3;
/** For one call of the checked function. */
const MAX_HELPER_VISITS = 12;

const importsReflect = importQuery('withTests', (path) => path === 'reflect');

export function reflectMisusesOf(cache: FactCache, facts: Facts): ReflectMisuse[] {
  const { fn, byKind } = facts;
  if (!byKind.call.some(({ call }) => mayStartReflection(cache, call)) || recovers(outermost(fn))) return [];
  return follow(cache, fn, new Map()).flatMap((reached): ReflectMisuse[] => {
    if (reflectNameOf(reached.call) !== undefined) return misusesAt(fn, reached);
    const [first] = misusesInHelper(cache, reached, 1, { visits: 0 });
    if (!first) return [];
    const withPointer = misusesInHelper(cache, givenAddress(reached, first.reflected.subject), 1, {
      visits: 0,
    });
    return [{ ...first, through: { call: reached.call, followsPointer: withPointer.length === 0 } }];
  });
}

function givenAddress(reached: ReachedCall, subject: Value): ReachedCall {
  const address = { kind: 'boxed', subject: { ...subject, type: pointerTo(subject.type) } } as const;
  const args = reached.args.map((arg) => (arg?.kind === 'boxed' && arg.subject === subject ? address : arg));
  return { ...reached, args };
}

function mayStartReflection(cache: FactCache, call: Call): boolean {
  const name = reflectNameOf(call);
  return (
    name === 'ValueOf' || name === 'TypeOf' || (call.args.some(isBox) && helperOf(cache, call) !== undefined)
  );
}

function isBox({ kind }: Value): boolean {
  return kind === 'box';
}

/** A function of the user's, in a package that imports `reflect`. */
function helperOf(cache: FactCache, call: Call): Func | undefined {
  const func = call.callee.kind === 'function' ? call.callee.func : undefined;
  const pkg = func?.home?.pkg;
  if (pkg?.origin !== 'workspace') return undefined;
  return restingOn(sourceInputs.importOf(pkg.directory, 'reflect'), () => cache.get(importsReflect, pkg))
    ? func
    : undefined;
}

function follow(cache: FactCache, fn: IrFunction, inputs: Map<Local, Knowledge>): ReachedCall[] {
  return reachedCalls(fn, inputs, (func) => summaryOf(cache, fn, func)?.returns !== false);
}

/** Only those that come of the arguments: the others are the helper's own, and are reported there. */
function misusesInHelper(
  cache: FactCache,
  { call, args }: ReachedCall,
  depth: number,
  work: { visits: number },
): ReflectMisuse[] {
  const subjects = args.flatMap((arg) =>
    arg?.kind === 'boxed' || arg?.kind === 'reflected' ? arg.subject : [],
  );
  const func = subjects.length > 0 ? helperOf(cache, call) : undefined;
  const helper = func && cache.irOf(func);
  if (!helper || depth > MAX_HELPER_DEPTH || ++work.visits > MAX_HELPER_VISITS) return [];
  if (helper.home.declaration.hasErrors() || helper.home.pkg.hasVariantOf(func.name) || recovers(helper)) {
    return [];
  }

  const inputs = new Map<Local, Knowledge>();
  helper.params.forEach((param, index) => {
    const knowledge = args[index];
    if (knowledge && !param.addressed) inputs.set(param, knowledge);
  });
  return follow(cache, helper, inputs)
    .flatMap((reached) =>
      reflectNameOf(reached.call) === undefined
        ? misusesInHelper(cache, reached, depth + 1, work)
        : misusesAt(helper, reached),
    )
    .filter(({ reflected }) => subjects.includes(reflected.subject));
}

function misusesAt(fn: IrFunction, reached: ReachedCall): ReflectMisuse[] {
  const { call } = reached;
  const [first] = reached.args;
  const name = reflectNameOf(call) ?? '';
  const method = name.slice(name.indexOf('.') + 1);
  if (name === 'ValueOf' && first?.kind === 'boxed' && isValueAlready(fn, reached, first.subject)) {
    const { subject } = first;
    const reflected = {
      kind: 'reflected',
      types: [subject.type],
      addressable: false,
      start: call,
      subject,
    } as const;
    return [{ kind: 'value of value', call, fn, method, reflected }];
  }
  if (first?.kind !== 'reflected') return [];
  const kind = misuseOf(name, first);
  return kind ? [{ kind, call, fn, method, reflected: first }] : [];
}

function misuseOf(
  name: string,
  { types, addressable, subject }: Reflected,
): ReflectMisuse['kind'] | undefined {
  // What follows from wrapping a `reflect.Value` is reported where it is wrapped.
  if (isReflectValue(subject)) return undefined;
  const is = (kind: Kind): boolean => types.every((type) => kindOf(type) === kind);
  if (FIELD_METHOD.test(name) && is('pointer')) return 'fields of pointer';
  if (FIELD_METHOD.test(name) && is('interface')) return 'fields of interface';
  if (name.endsWith('.Elem') && is('struct')) return 'elem of struct';
  return SET_METHOD.test(name) && !addressable ? 'set of copy' : undefined;
}

/** Code that means to reflect on a `reflect.Value` makes one, asks about types first, or reads its private fields. */
function isValueAlready(fn: IrFunction, { block }: ReachedCall, subject: Value): boolean {
  if (!isReflectValue(subject) || subject.kind !== 'load') return false;
  const comparesTypes = guardsOf(fn, block).some(
    ({ branch: { condition } }) =>
      condition.kind === 'binary' &&
      condition.right.kind !== 'zero' &&
      namedTypeName(condition.left.type) === 'reflect.Type',
  );
  return !comparesTypes && !callsIn(fn).some(readsPrivateField);
}

function readsPrivateField(call: Call): boolean {
  const [, key] = call.args;
  const text = key?.kind === 'constant' && key.value.kind === 'string' ? key.value.bytes : '';
  return /^(flag|ptr|typ_?)$/.test(text) && calledFunc(call)?.name === 'FieldByName';
}

function isReflectValue({ type }: Value): boolean {
  return namedTypeName(type) === 'reflect.Value';
}

/** The panic is then expected. */
function recovers(fn: IrFunction): boolean {
  return withClosures(fn)
    .flatMap(callsIn)
    .some(({ callee }) => callee.kind === 'builtin' && callee.name === 'recover');
}

function callsIn(fn: IrFunction): Call[] {
  return operationsOf(fn).filter((operation) => operation.kind === 'call');
}
