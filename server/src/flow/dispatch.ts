/**
 * Which methods a call through an interface may run. To the interpreter such a call stays unknown, since code
 * elsewhere may implement the interface too. Whoever needs more asks here, and reads those methods' facts.
 */
import { link, restingOn } from '../base/inputs';
import { noteStored } from '../base/interruption';
import { MemoTable, remember } from '../base/memo';
import { USUAL_COST } from '../base/steps';
import type { Call } from '../ir/ir';
import { importPathsOf } from '../syntax/walk';
import type { Func } from '../types/entity';
import { implementsInterface, lookupMember } from '../types/members';
import { isExported } from '../types/names';
import { funcOf } from '../types/package';
import { isInterface } from '../types/shape';
import { pointerTo } from '../types/universe';
import { EVERY, inputs } from '../workspace/inputs';
import type { SourcePackage } from '../workspace/package';
import { certainBoxesOf } from './boxes';
import type { FactCache, Query } from './cache';
import { bySource } from './call-graph';
import type { Facts } from './interpret/analyse';

export interface Dispatch {
  readonly methods: readonly Func[];
  /** The call runs the one method on every path. */
  readonly isCertain: boolean;
}

/** Each costs a rule an analysis. */
const MAX_CALLEES = 8;

/** Finding the packages that one file imports. */
const IMPORTS_COST = 500;

const ownImports = new MemoTable<SourcePackage, SourcePackage[]>();
const methodsByName = new MemoTable<SourcePackage, Map<string, Func[]>>();

/** Undefined for a call that is not through an interface, and where no method of the user's is known. */
export function dispatchOf(
  cache: FactCache,
  facts: Facts,
  { callee, args: [receiver] }: Call,
): Dispatch | undefined {
  if (callee.kind !== 'dynamic' || !receiver || !isInterface(receiver.type)) return undefined;
  const held = certainBoxesOf({ facts, contents: facts.contentsOf(receiver) }).map(({ operand }) =>
    lookupMember(operand.type, callee.method.name, facts.fn.home.pkg),
  );
  // A promoted method has another receiver than the value that is held.
  const known = held.flatMap((member) =>
    member?.kind === 'method' && member.path.length === 0 ? [member.method] : [],
  );
  const methods = [...new Set(known)];
  if (known.length > 0 && known.length === held.length) return { methods, isCertain: methods.length === 1 };

  // Nearly any type may be an `error` or an `io.Writer`, so for a library's interface the module's would mislead.
  if (callee.method.home?.pkg.origin !== 'workspace') return undefined;
  const candidates = cache.get(namesakesQuery, callee.method).filter((method) => {
    const type = method.receiver?.type;
    return type && implementsInterface(type.kind === 'pointer' ? type : pointerTo(type), receiver.type);
  });
  return candidates.length > 0 ? { methods: candidates, isCertain: false } : undefined;
}

/** The user's own functions that a call may run: the one that it names, or the first few behind its interface. */
export function ownCalleesOf(cache: FactCache, facts: Facts, call: Call): Func[] {
  const { callee } = call;
  const all = callee.kind === 'function' ? [callee.func] : (dispatchOf(cache, facts, call)?.methods ?? []);
  return all
    .filter(({ home, abstract }) => home?.pkg.origin === 'workspace' && !abstract)
    .slice(0, MAX_CALLEES);
}

/** The concrete methods of that name outside tests, in the packages that could put a value in the interface. */
const namesakesQuery: Query<Func, Func[]> = {
  volatile: true,
  same: (before, after) =>
    before.length === after.length && before.every((method, index) => method === after[index]),
  compute(_cache, { home, name }) {
    if (!home) return [];
    const users = isExported(name) ? home.pkg.dependents() : [];
    const imported = users.flatMap((user) => restingOn(inputs.importers(), () => ownImportsOf(user)));
    const packages = new Set([home.pkg, ...users, ...imported]);
    return [...packages]
      .filter(({ importPath }) => !importPath.endsWith('_test'))
      .flatMap((pkg) => restingOn(inputs.name(pkg.directory, name, EVERY), () => methodsNamed(pkg, name)))
      .sort(bySource);
  },
};

function methodsNamed(pkg: SourcePackage, name: string): Func[] {
  const byName = remember(methodsByName, pkg, () => new Map());
  const known = byName.get(name);
  if (known) return known;
  const methods = findMethods(pkg, name);
  byName.set(name, methods);
  const namesakes = inputs.name(pkg.directory, name, EVERY);
  for (const { home } of methods) if (home) link(namesakes, inputs.header(pkg.directory, home.declaration));
  noteStored(USUAL_COST);
  return methods;
}

function findMethods(pkg: SourcePackage, name: string): Func[] {
  return pkg.files
    .filter(({ text }) => text.includes(name))
    .flatMap(({ declarations }) => declarations)
    .filter(({ receiverName, names }) => receiverName !== undefined && names.includes(name))
    .flatMap((declaration) => funcOf({ pkg, declaration }) ?? []);
}

function ownImportsOf(pkg: SourcePackage): SourcePackage[] {
  const known = ownImports.get(pkg);
  if (known) return known;
  const imported = findOwnImports(pkg);
  ownImports.set(pkg, imported);
  noteStored(pkg.files.length * IMPORTS_COST);
  return imported;
}

function findOwnImports(pkg: SourcePackage): SourcePackage[] {
  const imported = [...new Set(pkg.files.flatMap(importPathsOf))].flatMap(
    (path) => pkg.resolveImport(path) ?? [],
  );
  return imported.filter(({ origin }) => origin === 'workspace');
}
