import { functionsOf } from '../../ir/functions';
import { forEachValue } from '../../ir/visit';
import type { Expr, Node } from '../../syntax/ast';
import type { Func, Home } from '../../types/entity';
import { lookupMember } from '../../types/members';
import { isExported } from '../../types/names';
import { isInterface, underlying } from '../../types/shape';
import { typeText } from '../../types/text';
import type { Type, TypeParam } from '../../types/type';
import { anyType, unknownType } from '../../types/universe';
import type { PackageFile } from '../../workspace/package';
import { mayChange } from '../caveat';
import type { Caveat } from '../fix';
import { embedsPointer } from '../places';
import { refuse } from '../refusal';
import { siteOf, type Site } from '../site';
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

/** A type that has to satisfy an interface or a constraint. */
interface Obligation {
  readonly site: Site;
  readonly node: Node;
  readonly type: Type;
  readonly iface: Type;
}

/** Which types lose the methods: only those that hold the receiver by value, or pointers too. */
export type Loss = 'values' | 'all';

/** Refuses if the user's code relies, at compile time or at run time, on an interface finding the methods. */
export function requireNoInterfaceNeeds(home: Home, methods: readonly Func[], loss: Loss): void {
  const { files } = home.pkg.usersOf(home.declaration.file);
  const neighbours = files.filter(({ pkg }) => pkg.directory === home.pkg.directory);
  if (!methods.some((method) => canBeInInterface(neighbours, method))) return;
  const sites = files.flatMap(({ pkg, file }) =>
    file.declarations.map((declaration) => siteOf({ pkg, declaration })),
  );
  const obligations = sites.flatMap((site) => [
    ...conversionsIn(site),
    ...unresolvedCallsIn(site),
    ...instantiationsIn(site),
  ]);
  const tests = sites.flatMap(assertionsIn);
  for (const method of methods) {
    const loses = (type: Type): boolean => losesMethod(type, method, loss);
    const broken = [...obligations, ...tests].find(
      ({ type, iface }) => asksFor(iface, method) && loses(type),
    );
    if (broken) refuse(describeBreach(broken, method), adviceOn(broken, loss));

    const isAskedFor = tests.some(({ type }) => isInterface(type) && asksFor(type, method));
    if (!isAskedFor && !discoveredMethods.has(method.name)) continue;
    const hidden = obligations.find(({ type }) => holds(type, loses, new Set()));
    if (hidden) {
      const { site, node } = hidden;
      const use = `${site.quote(node)} goes into an interface at ${site.where(node)}`;
      refuse(`${use}, where \`${method.name}\` is looked for at run time`, adviceOn(hidden, loss));
    }
  }
}

/**
 * Whether an interface of the module names the method, or code that names its type puts that in an interface which
 * does. It is quick, and misses a dependency's interface that the type gets into from afar.
 */
export function isLikelyInInterface(home: Home, method: Func): boolean {
  const { files } = home.pkg.usersOf(home.declaration.file);
  if (isNamedInInterface(files, method)) return true;
  return sitesMentioning(files, home.declaration.receiverName ?? '')
    .flatMap(conversionsIn)
    .some(({ type, iface }) => asksFor(iface, method) && losesMethod(type, method, 'all'));
}

/** A template finds an exported method by its name, in a value that came to it as `any`. */
export function caveatOfReflection(home: Home, methods: readonly Func[]): Caveat | undefined {
  const exported = methods.filter(({ name }) => isExported(name));
  const { files } = home.pkg.usersOf(home.declaration.file);
  if (exported.length === 0 || !files.some(({ file }) => CALLS_BY_NAME.test(file.text))) return undefined;
  const conversions = files
    .flatMap(({ pkg, file }) => file.declarations.map((declaration) => siteOf({ pkg, declaration })))
    .flatMap(conversionsIn)
    .filter((conversion) => isEmptyInterface(conversion.iface) && !isOnlyFormatted(conversion));
  for (const method of exported) {
    const loses = (type: Type): boolean => losesMethod(type, method, 'values');
    const given = conversions.find(({ type }) => holdsUnaddressable(type, loses, new Map()));
    if (given) {
      const { site, node } = given;
      return mayChange(
        `a template that is given ${site.quote(node)} at ${site.where(node)} no longer finds \`${method.name}\``,
      );
    }
  }
  return undefined;
}

function isEmptyInterface(type: Type): boolean {
  const shape = underlying(type);
  return shape.kind === 'interface' && shape.methods.length === 0;
}

function isOnlyFormatted({ site, node }: Obligation): boolean {
  const { parent } = site.contextOf(node as Expr);
  return parent?.kind === 'CallExpr' && /^(fmt|log)\./.test(site.text(parent.callee));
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

function describeBreach({ site, node, type, iface }: Obligation, { name }: Func): string {
  const where = site.where(node);
  if (iface.kind === 'unknown') {
    return `${site.quote(node)} at ${where} goes to unresolved code, which may need \`${name}\``;
  }
  const [typeName, interfaceName] = [typeText(type, site.pkg), typeText(iface, site.pkg)];
  return `\`${typeName}\` would no longer satisfy \`${interfaceName}\`, as it must at ${where}`;
}

function adviceOn({ site, node, type }: Obligation, loss: Loss): string {
  if (loss === 'all') return "Change the interface's method, and every type that has it, by hand.";
  const canTakeAddress = (node.kind === 'CompositeLit' || node.kind === 'Ident') && !site.info.isType(node);
  const pointer = canTakeAddress ? site.quote(node).replace('`', '`&') : `a \`*${typeText(type, site.pkg)}\``;
  const isItself = type.kind === 'named' && !isInterface(type);
  return `Use ${isItself ? pointer : 'pointers'} at ${site.where(node)}, and wherever else such a value goes into an interface. Then try again.`;
}

/** Only the package's own interfaces can name an unexported method, so the module need not be searched. */
function canBeInInterface(neighbours: readonly PackageFile[], method: Func): boolean {
  return isExported(method.name) || isNamedInInterface(neighbours, method);
}

function isNamedInInterface(files: readonly PackageFile[], { name }: Func): boolean {
  return sitesMentioning(files, name).some(
    (site) =>
      site.text(site.home.declaration).includes('interface') &&
      site.identsNamed(name).some((ident) => site.enclosing(ident, 'InterfaceTypeExpr') !== undefined),
  );
}

function conversionsIn(site: Site): Obligation[] {
  const found: Obligation[] = [];
  for (const { instructions, terminator } of functionsOf(site.home).flatMap((fn) => fn.blocks)) {
    for (const operation of [...instructions, terminator]) {
      forEachValue(operation, (value) => {
        if (value.kind === 'box') {
          found.push({ site, node: value.node, type: value.operand.type, iface: value.type });
        }
      });
    }
  }
  return found;
}

/** With no Go installed, or a dependency missing, any parameter could be an interface. */
function unresolvedCallsIn(site: Site): Obligation[] {
  return site.find(site.home.declaration, 'CallExpr').flatMap((call) => {
    if (site.builtinOf(call) || site.info.typeOf(call.callee).kind !== 'unknown') return [];
    const iface = /^(fmt|log)\./.test(site.text(call.callee)) ? anyType : unknownType;
    return call.args.map((node) => ({ site, node, type: site.info.typeOf(node), iface }));
  });
}

function instantiationsIn(site: Site): Obligation[] {
  return site.find(site.home.declaration, 'Ident', 'IndexExpr').flatMap((node) => {
    const [params, args] = instantiationAt(site, node);
    return params.flatMap(({ constraint }, index) => {
      const type = args[index];
      return type ? { site, node, type, iface: constraint } : [];
    });
  });
}

function instantiationAt(site: Site, node: Node): [readonly TypeParam[], readonly Type[]] {
  if (node.kind === 'Ident') {
    const entity = site.info.entityOf(node);
    if (entity?.kind === 'func') return [entity.type.typeParams, site.info.typeArgsOf(node) ?? []];
  }
  const type = node.kind === 'IndexExpr' && site.info.isType(node) ? site.info.typeOf(node) : undefined;
  return type?.kind === 'named' ? [type.origin.typeParams, type.typeArgs] : [[], []];
}

/** `x.(T)` and `case T` do not compile unless `T` is an interface or satisfies that of `x`. */
function assertionsIn(site: Site): Obligation[] {
  const { info, home } = site;
  return site.find(home.declaration, 'TypeAssertExpr', 'TypeSwitchStmt').flatMap((test) => {
    const iface = info.typeOf(test.kind === 'TypeAssertExpr' ? test.operand : test.subject);
    const types = test.kind === 'TypeAssertExpr' ? [test.type] : test.clauses.flatMap(({ values }) => values);
    return types.map((node) => ({ site, node, type: info.typeOf(node), iface }));
  });
}

function asksFor(type: Type, method: Func): boolean {
  const shape = underlying(type);
  if (shape.kind === 'unknown') return isExported(method.name);
  return shape.kind === 'interface' && shape.methods.some(({ name }) => name === method.name);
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
