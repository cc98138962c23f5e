/** What makes a finding the same one after its lines have moved or been formatted again. */
import { groupBy } from '../base/groups';
import type { Finding } from '../rules/finding';
import type { Span } from '../syntax/ast';
import { commentsIn } from '../syntax/comments-in';
import type { Declaration, SourceFile } from '../syntax/source';
import { contains, pathTo } from '../syntax/walk';

export interface Identity {
  /** The declaration: `restock`, `Shop.Close`. */
  readonly in: string;
  readonly rule: string;
  /** What is underlined. */
  readonly code: string;
  /** The statement around that, which tells two findings on the same code apart. */
  readonly statement: string;
}

const SIMPLE_STATEMENTS = new Set([
  'AssignStmt',
  'IncDecStmt',
  'ExprStmt',
  'ReturnStmt',
  'SendStmt',
  'ValueSpec',
]);
const MAX_LENGTH = 100;

export function identityOf({ rule, file, node }: Finding, declaration: Declaration): Identity {
  const { receiverName, names } = declaration;
  const around = pathTo(declaration, node.start).findLast(
    (outer) => contains(outer, node) && (SIMPLE_STATEMENTS.has(outer.kind) || outer.kind === 'Block'),
  );
  return {
    in: [receiverName, names[0]].filter(Boolean).join('.'),
    rule,
    code: plainText(file, node),
    statement: plainText(file, around && around.kind !== 'Block' ? around : node),
  };
}

/** The findings that are known already, by the declaration that they are in. */
export type Known = ReadonlyMap<string, readonly Identity[]>;

export function byDeclaration(identities: readonly Identity[]): Known {
  return groupBy(identities, (identity) => identity.in);
}

/** The items that none of `known` accounts for. Each accounts for one, and first for one in the same statement. */
export function unknownAmong<Item extends { readonly identity: Identity }>(
  items: readonly Item[],
  known: Known,
): Item[] {
  const declarations = new Set(items.map(({ identity }) => identity.in));
  const spare = new Map<string, number>();
  for (const identity of [...declarations].flatMap((name) => known.get(name) ?? [])) {
    for (const key of [exactKeyOf(identity), keyOf(identity)]) spare.set(key, (spare.get(key) ?? 0) + 1);
  }
  const take = (key: string): boolean => {
    const count = spare.get(key) ?? 0;
    spare.set(key, count - 1);
    return count > 0;
  };
  return items
    .filter(({ identity }) => !(take(exactKeyOf(identity)) && take(keyOf(identity))))
    .filter(({ identity }) => !take(keyOf(identity)));
}

function exactKeyOf(identity: Identity): string {
  return `${keyOf(identity)}\n${squeezed(identity.statement)}`;
}

/** The same for findings that differ in no more than their statements. */
export function keyOf(identity: Identity): string {
  return [identity.in, identity.rule, squeezed(identity.code)].join('\n');
}

/** On one line, without comments. A long text is cut after so many characters that are not layout. */
function plainText(file: SourceFile, { start, end }: Span): string {
  let text = '';
  let from = start;
  for (const comment of commentsIn(file, { start, end })) {
    text += `${file.text.slice(from, comment.start)} `;
    from = comment.end;
  }
  const flat = (text + file.text.slice(from, end)).replaceAll(/\s+/g, ' ').replaceAll(/, ?([)\]}])/g, '$1');
  return new RegExp(`^(?:[ ;]*[^ ;]){0,${MAX_LENGTH}}`, 'u').exec(flat)?.[0] ?? '';
}

function squeezed(text: string): string {
  return text.replaceAll(/[ ;]/g, '');
}
