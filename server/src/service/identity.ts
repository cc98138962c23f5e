/** What makes a finding the same one after its lines have moved or been formatted again. */
import type { Finding } from '../rules/finding';
import type { Span } from '../syntax/ast';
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

/** The items that none of `known` accounts for. Each accounts for one, and first for one in the same statement. */
export function unknownAmong<Item extends { readonly identity: Identity }>(
  items: readonly Item[],
  known: readonly Identity[],
): Item[] {
  const spare = new Set(known);
  const take = (key: (identity: Identity) => string, { identity }: Item): boolean => {
    const match = [...spare].find((other) => key(other) === key(identity));
    return match !== undefined && spare.delete(match);
  };
  const exactKey = (identity: Identity): string => `${keyOf(identity)}\n${squeezed(identity.statement)}`;
  return items.filter((item) => !take(exactKey, item)).filter((item) => !take(keyOf, item));
}

/** The same for findings that differ in no more than their statements. */
export function keyOf(identity: Identity): string {
  return [identity.in, identity.rule, squeezed(identity.code)].join('\n');
}

/** On one line, without comments. A long text is cut after so many characters that are not layout. */
function plainText(file: SourceFile, { start, end }: Span): string {
  let text = '';
  let from = start;
  for (const comment of file.comments().filter((each) => start <= each.start && each.end <= end)) {
    text += `${file.text.slice(from, comment.start)} `;
    from = comment.end;
  }
  const flat = (text + file.text.slice(from, end)).replaceAll(/\s+/g, ' ').replaceAll(/, ?([)\]}])/g, '$1');
  return new RegExp(`^(?:[ ;]*[^ ;]){0,${MAX_LENGTH}}`, 'u').exec(flat)?.[0] ?? '';
}

function squeezed(text: string): string {
  return text.replaceAll(/[ ;]/g, '');
}
