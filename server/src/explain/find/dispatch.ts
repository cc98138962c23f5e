/** Calls through an interface: which methods they may run, and what those do. */
import type { Query } from '../../flow/cache';
import { bySource } from '../../flow/call-graph';
import { copyWritesOf } from '../../flow/copy-writes';
import type { Facts } from '../../flow/interpret/analyse';
import { summarize } from '../../flow/summary/summarize';
import type { Call } from '../../ir/ir';
import { importPathsOf } from '../../syntax/walk';
import type { Func } from '../../types/entity';
import { implementsInterface, lookupMember } from '../../types/members';
import { isExported } from '../../types/names';
import { funcOf } from '../../types/package';
import { isInterface } from '../../types/shape';
import { pointerTo } from '../../types/universe';
import type { Context } from '../../wording/context';
import type { SourcePackage } from '../../workspace/package';
import { type Claim, must } from '../claims/claim';
import { factsOfFunc } from './callee';
import { calleeWritesClaims } from './effects';
import { certainBoxesOf } from './interface';
import type { Passing } from './passing';
import { linesOfEach } from './source';

export interface Dispatch {
  readonly methods: readonly Func[];
  /** The call runs the one method on every path. */
  readonly isCertain: boolean;
}

/** Each costs an analysis, and a hover has room for few. */
const MAX_ANALYSED = 6;

/** Undefined for a call that is not through an interface, and where no method of the user's is known. */
export function dispatchOf(
  context: Context,
  facts: Facts,
  { callee, args: [receiver] }: Call,
): Dispatch | undefined {
  if (callee.kind !== 'dynamic' || !receiver || !isInterface(receiver.type)) return undefined;
  const held = certainBoxesOf({ facts, contents: facts.contentsOf(receiver) }).map(({ operand }) =>
    lookupMember(operand.type, callee.method.name, context.home.pkg),
  );
  // A promoted method has another receiver than the value that is held.
  const known = held.flatMap((member) =>
    member?.kind === 'method' && member.path.length === 0 ? [member.method] : [],
  );
  const methods = [...new Set(known)];
  if (known.length > 0 && known.length === held.length) return { methods, isCertain: methods.length === 1 };

  // Nearly any type may be an `error` or an `io.Writer`, so for a library's interface the module's would mislead.
  if (callee.method.home?.pkg.origin !== 'workspace') return undefined;
  const candidates = context.cache.get(namesakesQuery, callee.method).filter((method) => {
    const type = method.receiver?.type;
    return type && implementsInterface(type.kind === 'pointer' ? type : pointerTo(type), receiver.type);
  });
  return candidates.length > 0 ? { methods: candidates, isCertain: false } : undefined;
}

/** `wiper.Pick`, with its package where that is another. */
export function methodName({ home }: Context, method: Func): string {
  const pkg = method.home?.pkg;
  const qualifier = pkg && pkg.importPath !== home.pkg.importPath ? `${pkg.name}.` : '';
  return `${qualifier}${method.home?.declaration.receiverName}.${method.name}`;
}

/** What each method does to the argument. A claim is certain only if the method is. */
export function dispatchedClaims(passing: Passing, { methods, isCertain }: Dispatch): Claim[] {
  const claims = methods.slice(0, passing.isPacked ? 0 : MAX_ANALYSED).flatMap((method) => {
    const inside = factsOfFunc(passing, method);
    if (!inside) return [];
    const own = { ...passing, callee: methodName(passing, method), inside, summary: summarize(inside) };
    return [...calleeWritesClaims(own), ...(own.input === 0 ? boxedCopyClaims(own, inside) : [])];
  });
  return claims.map((each) => (isCertain ? each : { ...each, certainty: 'may' }));
}

function boxedCopyClaims({ callee, text }: Passing, inside: Facts): Claim[] {
  const lost = copyWritesOf(inside).filter(({ lost, local }) => lost && local.role === 'receiver');
  const at = linesOfEach(
    inside.fn,
    lost.map(({ write }) => write),
  );
  return lost.length > 0 ? [must({ kind: 'writesBoxedCopy', callee, receiver: text, at })] : [];
}

/** The concrete methods of that name outside tests, in the packages that could put a value in the interface. */
const namesakesQuery: Query<Func, Func[]> = {
  volatile: true,
  compute(_cache, { home, name }) {
    if (!home) return [];
    const users = isExported(name) ? home.pkg.dependents() : [];
    const packages = new Set([home.pkg, ...users, ...users.flatMap(ownImportsOf)]);
    const declarations = [...packages]
      .filter(({ importPath }) => !importPath.endsWith('_test'))
      .flatMap((pkg) =>
        pkg.files.flatMap((file) => file.declarations.map((declaration) => ({ pkg, declaration }))),
      );
    return declarations
      .filter(({ declaration }) => declaration.receiverName !== undefined && declaration.names.includes(name))
      .flatMap((each) => funcOf(each) ?? [])
      .sort(bySource);
  },
};

function ownImportsOf(pkg: SourcePackage): SourcePackage[] {
  const imported = [...new Set(pkg.files.flatMap(importPathsOf))].flatMap(
    (path) => pkg.resolveImport(path) ?? [],
  );
  return imported.filter(({ origin }) => origin === 'workspace');
}
