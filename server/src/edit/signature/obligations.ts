/** Where a file's code needs a type to satisfy an interface. A fix asks this of a whole module, so no tree is kept for it. */
import { inOnePiece, noteStored } from '../../base/interruption';
import { functionsOf } from '../../ir/functions';
import { forEachValue } from '../../ir/visit';
import type { Expr, Node, Span } from '../../syntax/ast';
import { untilNextEdit } from '../../syntax/edits';
import type { Declaration } from '../../syntax/source';
import type { Home } from '../../types/entity';
import { releaseBody } from '../../types/package';
import type { Type, TypeParam } from '../../types/type';
import { anyType, unknownType } from '../../types/universe';
import type { PackageFile } from '../../workspace/package';
import { oncePerFile } from '../file-memo';
import { siteOf, type Site } from '../site';

/** A type that has to satisfy an interface or a constraint. */
export interface Obligation extends PackageFile {
  readonly kind: 'conversion' | 'unresolved call' | 'instantiation' | 'assertion';
  readonly span: Span;
  readonly type: Type;
  readonly iface: Type;
  /** `&` may be put before the code. */
  readonly canTakeAddress: boolean;
  /** It is an argument of `fmt` or `log`. */
  readonly isOnlyFormatted: boolean;
}

const foundIn = oncePerFile(() => new Map<Declaration, readonly Obligation[]>());

export function obligationsOf(home: Home): readonly Obligation[] {
  const { pkg, declaration } = home;
  const found = foundIn({ pkg, file: declaration.file });
  const known = found.get(declaration);
  if (known) return known;
  const obligations = inOnePiece(() => obligationsIn(home));
  found.set(declaration, obligations);
  noteStored(declaration.end - declaration.start);
  return obligations;
}

/** Those of the first homes of a list. A search that is interrupted goes on from there. */
const foundAmong = untilNextEdit<readonly Home[], { homes: number; obligations: Obligation[] }>(() => ({
  homes: 0,
  obligations: [],
}));

export function obligationsAmong(homes: readonly Home[]): readonly Obligation[] {
  const found = foundAmong(homes);
  for (const home of homes.slice(found.homes)) {
    for (const obligation of obligationsOf(home)) found.obligations.push(obligation);
    found.homes++;
  }
  return found.obligations;
}

function obligationsIn(home: Home): Obligation[] {
  const wasInUse = home.declaration.isBodyParsed();
  const site = siteOf(home);
  const found = [conversionsIn, unresolvedCallsIn, instantiationsIn, assertionsIn].flatMap((find) =>
    find(site),
  );
  if (!wasInUse) releaseBody(home);
  return found.filter(({ type }) => type.kind !== 'basic' && type.kind !== 'unknown');
}

export function conversionsIn(site: Site): Obligation[] {
  const found: Obligation[] = [];
  for (const { instructions, terminator } of functionsOf(site.home).flatMap((fn) => fn.blocks)) {
    for (const operation of [...instructions, terminator]) {
      forEachValue(operation, (value) => {
        if (value.kind !== 'box') return;
        found.push(obligationAt(site, value.node, 'conversion', value.operand.type, value.type));
      });
    }
  }
  return found;
}

/** With no Go installed, or a dependency missing, any parameter could be an interface. */
function unresolvedCallsIn(site: Site): Obligation[] {
  return site.find(site.home.declaration, 'CallExpr').flatMap((call) => {
    if (site.builtinOf(call) || site.info.typeOf(call.callee).kind !== 'unknown') return [];
    const iface = isFormatting(site, call) ? anyType : unknownType;
    return call.args.map((node) =>
      obligationAt(site, node, 'unresolved call', site.info.typeOf(node), iface),
    );
  });
}

function instantiationsIn(site: Site): Obligation[] {
  return site.find(site.home.declaration, 'Ident', 'IndexExpr').flatMap((node) => {
    const [params, args] = instantiationAt(site, node);
    return params.flatMap(({ constraint }, index) => {
      const type = args[index];
      return type ? obligationAt(site, node, 'instantiation', type, constraint) : [];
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
    return types.map((node) => obligationAt(site, node, 'assertion', info.typeOf(node), iface));
  });
}

function obligationAt(site: Site, node: Node, kind: Obligation['kind'], type: Type, iface: Type): Obligation {
  const { parent } = site.contextOf(node as Expr);
  return {
    kind,
    pkg: site.pkg,
    file: site.file,
    span: { start: node.start, end: node.end },
    type,
    iface,
    canTakeAddress: (node.kind === 'CompositeLit' || node.kind === 'Ident') && !site.info.isType(node),
    isOnlyFormatted: isFormatting(site, parent),
  };
}

function isFormatting(site: Site, node: Node | undefined): boolean {
  return node?.kind === 'CallExpr' && /^(fmt|log)\./.test(site.text(node.callee));
}
