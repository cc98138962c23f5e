/** Calls into `reflect` that must panic, given what is statically known of the value. */
import type { Facts } from '../../flow/interpret/analyse';
import { calledFunc } from '../../flow/summary/library';
import { guardsOf } from '../../ir/guards';
import type { Call, Value } from '../../ir/ir';
import { integerOf } from '../../ir/same';
import { definitionOf } from '../../ir/temporaries';
import { qualifiedName } from '../../types/names';
import { coreType, kindOf } from '../../types/shape';
import type { Type } from '../../types/type';
import { unknownType } from '../../types/universe';

export interface ReflectMisuse {
  readonly kind: 'fields of pointer' | 'elem of struct' | 'set of copy';
  readonly call: Call;
  readonly method: string;
  readonly reflected: Reflected;
}

/** A `reflect.Value` or `reflect.Type` whose subject is known. */
export interface Reflected {
  readonly type: Type;
  readonly addressable: boolean;
  /** The `ValueOf` or `TypeOf` that it comes from, and what that was given. */
  readonly start: Call;
  readonly subject: Value;
}

const FIELD_METHODS = /^(NumField|Field|FieldByName|FieldByIndex|FieldByNameFunc|Fields)$/;
const SET_METHODS = /^Set(Bool|Bytes|Cap|Complex|Float|Int|Len|Pointer|String|Uint|Zero)?$/;
const ASKING_METHODS = /^(Kind|CanSet|CanAddr)$/;
const MAX_CHAIN = 12;

export function reflectMisusesOf(facts: Facts): ReflectMisuse[] {
  const calls = facts.byKind.call.flatMap(({ call }) => {
    const method = /^reflect\.(?:Value|Type)\.(\w+)$/.exec(nameOf(call))?.[1];
    const reflected = method && reflectedBy(facts, call.args[0], 0);
    return reflected ? [{ call, method, reflected }] : [];
  });
  const asked = calls
    .filter(({ method }) => ASKING_METHODS.test(method))
    .map(({ reflected }) => reflected.start);
  return calls.flatMap((use) => {
    const kind = misuseOf(use.method, use.reflected);
    return kind && !isAskedFirst(facts, use.call, use.reflected, asked) ? [{ ...use, kind }] : [];
  });
}

/** The call is under a condition, and the code asks what it has in hand. */
function isAskedFirst(facts: Facts, call: Call, { start }: Reflected, asked: readonly Call[]): boolean {
  const block = facts.events.find(({ at }) => at.operation === call)?.at.block;
  return asked.includes(start) && block !== undefined && guardsOf(facts.fn, block).length > 0;
}

function misuseOf(method: string, { type, addressable }: Reflected): ReflectMisuse['kind'] | undefined {
  const kind = kindOf(type);
  if (FIELD_METHODS.test(method) && kind === 'pointer') return 'fields of pointer';
  if (method === 'Elem' && kind === 'struct') return 'elem of struct';
  return SET_METHODS.test(method) && !addressable ? 'set of copy' : undefined;
}

function nameOf(call: Call): string {
  const func = calledFunc(call);
  return func?.home?.pkg.importPath === 'reflect' ? qualifiedName(func) : '';
}

function reflectedBy(facts: Facts, value: Value | undefined, depth: number): Reflected | undefined {
  const [atom, other] = value ? facts.contentsOf(value).atoms : [];
  const origin = atom?.kind === 'symbol' && !other && !atom.cell.parent ? atom.cell.object.origin : undefined;
  const call = origin?.kind === 'result' ? definitionOf(facts.fn, origin.local) : undefined;
  if (call?.kind !== 'call' || depth > MAX_CHAIN) return undefined;
  const name = nameOf(call);
  if (name === 'reflect.ValueOf' || name === 'reflect.TypeOf') return startAt(facts, call);
  const from = name ? reflectedBy(facts, call.args[0], depth + 1) : undefined;
  return from && stepFrom(from, name, call.args[1]);
}

function startAt(facts: Facts, start: Call): Reflected | undefined {
  const contents = start.args[0] && facts.contentsOf(start.args[0]);
  const [mark, other] = contents?.atoms.filter((atom) => atom.kind === 'mark') ?? [];
  const subject = contents?.set && mark?.site.kind === 'box' && !other ? mark.site.operand : undefined;
  const isSole = start.args[0]?.kind === 'box' || contents?.atoms.every((atom) => atom.kind !== 'symbol');
  return subject && isSole ? { type: subject.type, addressable: false, start, subject } : undefined;
}

function stepFrom(from: Reflected, name: string, arg: Value | undefined): Reflected | undefined {
  const shape = coreType(from.type);
  const follows = name.endsWith('.Elem') || name === 'reflect.Indirect';
  if (follows && shape.kind === 'pointer') return known({ ...from, type: shape.element, addressable: true });
  if (name === 'reflect.Indirect' || name === 'reflect.Value.Type') return from;
  if (shape.kind !== 'struct' || !/^reflect\.Value\.Field(ByName)?$/.test(name)) return undefined;
  const text = arg?.kind === 'constant' && arg.value.kind === 'string' ? arg.value.bytes : undefined;
  const field = shape.fields.find((candidate, index) => candidate.name === text || index === integerOf(arg));
  // Whichever field it is, it is no more addressable than the struct, unless a pointer leads to it.
  if (!field) {
    return shape.fields.some(({ embedded }) => embedded) ? undefined : { ...from, type: unknownType };
  }
  return known({ ...from, type: field.type });
}

function known(reflected: Reflected): Reflected | undefined {
  return kindOf(reflected.type) === 'typeparam' ? undefined : reflected;
}
