import { remember } from '../../base/memo';
import { takeStoring } from '../../base/shared-steps';
import { untilNextEdit } from '../../syntax/edits';
import { textOf } from '../../syntax/walk';
import type { Func, Home } from '../../types/entity';
import { homesAmong, homesHolding } from '../../types/holders';
import { lookupMember } from '../../types/members';
import { isExported } from '../../types/names';
import { isInterface, underlying } from '../../types/shape';
import { typeText } from '../../types/text';
import type { Type } from '../../types/type';
import type { Users } from '../../workspace/package';
import { mayChange } from '../caveat';
import { oncePerFile, oncePerName } from '../file-memo';
import type { Caveat } from '../fix';
import { embedsPointer } from '../places';
import { refuse } from '../refusal';
import { placeOf, quoteOf } from '../site';
import { conversionsIn, type Obligation, obligationsAmong } from './obligations';
import { isSameFunc, sitesMentioning } from './references';

/** Methods that the standard library looks for at run time, in values that it is given as any interface. */
const discoveredMethods: ReadonlySet<string> = new Set(
  `String GoString Format Error Unwrap Is As Timeout Temporary LogValue Value Scan IsZero
   MarshalJSON UnmarshalJSON MarshalText UnmarshalText AppendText MarshalBinary UnmarshalBinary AppendBinary
   MarshalXML UnmarshalXML MarshalXMLAttr UnmarshalXMLAttr GobEncode GobDecode
   WriteTo ReadFrom WriteString WriteByte ReadByte ReadRune Flush Close`.split(/\s+/),
);

/** Templates, a framework's way to them, or reflection. */
const CALLS_BY_NAME = /\/template"|\.(HTML|Render|MethodByName)\(/;
const mayCallByName = oncePerFile(({ file }) => CALLS_BY_NAME.test(file.text));
const anyCallsByName = untilNextEdit((files: Users['common']) => files.some(mayCallByName));

/** Which types lose the methods: only those that hold the receiver by value, or pointers too. */
export type Loss = 'values' | 'all';

/** Refuses if the user's code relies, at compile time or at run time, on an interface finding the methods. */
export function requireNoInterfaceNeeds(home: Home, methods: readonly Func[], loss: Loss): void {
  const users = home.pkg.usersOf(home.declaration.file);
  if (!methods.some((method) => canBeInInterface(users, home, method))) return;
  const all = obligationsConcerning(users, home);
  for (const method of methods) {
    const loses = (type: Type): boolean => losesMethod(type, method, loss);
    const needing = remember(byMethodName(all), method.name, (name) =>
      all.filter(({ iface }) => asksFor(iface, name)),
    );
    const breaches = needing.filter(({ type }) => loses(type));
    const broken = breaches.find(({ kind }) => kind !== 'assertion') ?? breaches[0];
    if (broken) refuse(describeBreach(broken, method), adviceOn(broken, loss));

    const seen = new Set<Type>();
    const hidden = all.find(({ kind, type }) => kind !== 'assertion' && holds(type, loses, seen));
    if (hidden && (discoveredMethods.has(method.name) || isTestedFor(users, method.name))) {
      const { file, span } = hidden;
      const use = `${quoteOf(file, span)} goes into an interface at ${placeOf(file, span)}`;
      refuse(`${use}, where \`${method.name}\` is looked for at run time`, adviceOn(hidden, loss));
    }
  }
}

/** Those that could be about the type that `home` declares, or declares a method of. */
function obligationsConcerning(users: Users, home: Home): readonly Obligation[] {
  return obligationsAmong(takeStoring(homesHolding(users, home)));
}

const byMethodName = untilNextEdit<readonly Obligation[], Map<string, Obligation[]>>(() => new Map());

/** A dot, and then a bracket or a comment. */
const MAY_ASSERT = /\.\s*[(/]/;

const homesThatMayAssert = untilNextEdit((files: Users['common']) =>
  homesAmong(files).filter(({ declaration }) => MAY_ASSERT.test(textOf(declaration.file, declaration))),
);

const testedInterfaces = untilNextEdit((all: readonly Obligation[]) => [
  ...new Set(all.flatMap(({ kind, type }) => (kind === 'assertion' && isInterface(type) ? type : []))),
]);

/** Whether an assertion anywhere tests for a method of that name. */
function isTestedFor({ common }: Users, name: string): boolean {
  return testedInterfaces(obligationsAmong(homesThatMayAssert(common))).some((type) => asksFor(type, name));
}

/**
 * Whether an interface of the module names the method, or code that names its type puts that in an interface which
 * does. It is quick, and misses a dependency's interface that the type gets into from afar.
 */
export function isLikelyInInterface(home: Home, method: Func): boolean {
  const users = home.pkg.usersOf(home.declaration.file);
  if (users.mentioning(method.name).some((at) => hasInterfaceWith(at, method.name))) return true;
  const { receiverName = '' } = home.declaration;
  return sitesMentioning(users.mentioning(receiverName), receiverName)
    .flatMap(conversionsIn)
    .some(({ type, iface }) => asksFor(iface, method.name) && losesMethod(type, method, 'all'));
}

/** A template finds an exported method by its name, in a value that came to it as `any`. */
export function caveatOfReflection(home: Home, methods: readonly Func[]): Caveat | undefined {
  const exported = methods.filter(({ name }) => isExported(name));
  const users = home.pkg.usersOf(home.declaration.file);
  if (exported.length === 0 || !anyCallsByName(users.common)) return undefined;
  const conversions = obligationsConcerning(users, home).filter(
    ({ kind, iface, isOnlyFormatted }) =>
      kind === 'conversion' && isEmptyInterface(iface) && !isOnlyFormatted,
  );
  for (const method of exported) {
    const loses = (type: Type): boolean => losesMethod(type, method, 'values');
    const seen = new Map<Type, boolean>();
    const given = conversions.find(({ type }) => holdsUnaddressable(type, loses, seen));
    if (given) {
      const { file, span } = given;
      return mayChange(
        `a template that is given ${quoteOf(file, span)} at ${placeOf(file, span)} no longer finds \`${method.name}\``,
      );
    }
  }
  return undefined;
}

function isEmptyInterface(type: Type): boolean {
  const shape = underlying(type);
  return shape.kind === 'interface' && shape.methods.length === 0;
}

/** Reflection can take the address of what lies behind a pointer or in a slice, but not of a map's entry. */
function holdsUnaddressable(
  type: Type,
  test: (part: Type) => boolean,
  seen: Map<Type, boolean>,
  isAddressable = false,
): boolean {
  if (!isAddressable && test(type)) return true;
  const shape = underlying(type);
  if (type.kind === 'named') {
    // A visit without an address finds all that one with an address would.
    const before = seen.get(type.origin);
    if (before === false || before === isAddressable) return false;
    seen.set(type.origin, isAddressable);
  }
  const parts = shape.kind === 'pointer' ? [shape.element] : partsOf(type);
  const reaches =
    shape.kind === 'pointer' || shape.kind === 'slice' || (isAddressable && shape.kind !== 'map');
  return parts.some((part) => holdsUnaddressable(part, test, seen, reaches));
}

function describeBreach({ pkg, file, span, type, iface }: Obligation, { name }: Func): string {
  const where = placeOf(file, span);
  if (iface.kind === 'unknown') {
    return `${quoteOf(file, span)} at ${where} goes to unresolved code, which may need \`${name}\``;
  }
  const [typeName, interfaceName] = [typeText(type, pkg), typeText(iface, pkg)];
  return `\`${typeName}\` would no longer satisfy \`${interfaceName}\`, as it must at ${where}`;
}

function adviceOn({ pkg, file, span, type, canTakeAddress }: Obligation, loss: Loss): string {
  if (loss === 'all') return "Change the interface's method, and every type that has it, by hand.";
  const pointer = canTakeAddress ? quoteOf(file, span).replace('`', '`&') : `a \`*${typeText(type, pkg)}\``;
  const isItself = type.kind === 'named' && !isInterface(type);
  return `Use ${isItself ? pointer : 'pointers'} at ${placeOf(file, span)}, and wherever else such a value goes into an interface. Then try again.`;
}

/** Only the package's own interfaces can name an unexported method, so the module need not be searched. */
function canBeInInterface(users: Users, { pkg }: Home, { name }: Func): boolean {
  return (
    isExported(name) ||
    users.mentioning(name).some((at) => at.pkg.directory === pkg.directory && hasInterfaceWith(at, name))
  );
}

const hasInterfaceWith = oncePerName((at, name) =>
  sitesMentioning([at], name).some(
    (site) =>
      site.text(site.home.declaration).includes('interface') &&
      site.identsNamed(name).some((ident) => site.enclosing(ident, 'InterfaceTypeExpr') !== undefined),
  ),
);

function asksFor(type: Type, method: string): boolean {
  const shape = underlying(type);
  if (shape.kind === 'unknown') return isExported(method);
  return shape.kind === 'interface' && shape.methods.some(({ name }) => name === method);
}

function losesMethod(type: Type, method: Func, loss: Loss): boolean {
  if (isInterface(type) || (loss === 'values' && type.kind === 'pointer')) return false;
  const selection = lookupMember(type, method.name, method.home?.pkg);
  if (selection?.kind !== 'method' || !isSameFunc(selection.method, method)) return false;
  return loss === 'all' || !embedsPointer(selection);
}

/** Whether `fmt` or an encoder that is given the type could come upon one that passes the test. */
function holds(type: Type, test: (part: Type) => boolean, seen: Set<Type>): boolean {
  if (test(type)) return true;
  const target = type.kind === 'pointer' ? type.element : type;
  const identity = target.kind === 'named' ? target.origin : target;
  if (seen.has(identity)) return target.kind === 'named' && target.typeArgs.some(test);
  seen.add(identity);
  return partsOf(target).some((part) => holds(part, test, seen));
}

function partsOf(type: Type): Type[] {
  const shape = underlying(type);
  if (shape.kind === 'struct') return shape.fields.map((field) => field.type);
  if (shape.kind === 'map') return [shape.key, shape.element];
  return shape.kind === 'slice' || shape.kind === 'array' ? [shape.element] : [];
}
