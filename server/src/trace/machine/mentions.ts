/** Which package-level functions and variables a declaration refers to, as Go finds that to order initialisers. */
import { remember } from '../../base/memo';
import type { Node } from '../../syntax/ast';
import { walk } from '../../syntax/walk';
import type { Func, Home, Variable } from '../../types/entity';
import { typeInfoOf } from '../../types/package';
import type { SourcePackage } from '../../workspace/package';

export type Member = Func | Variable;

/** Whose members count. */
export type Scope = (pkg: SourcePackage) => boolean;

/** Directly, or through functions and the values of other variables. It has the member itself only in a cycle. */
export function usedBy(member: Member, isInScope: Scope): Set<Member> {
  const reached = new Set<Member>();
  const follow = (user: Member): void => {
    for (const used of mentionedBy(user)) if (used.home && isInScope(used.home.pkg)) reached.add(used);
  };
  follow(member);
  for (const user of reached) follow(user);
  return reached;
}

/** `enters` says whether to look inside a node. */
export function mentionedIn(home: Home, root: Node, enters: (node: Node) => boolean = () => true): Member[] {
  const info = typeInfoOf(home);
  const mentioned: Member[] = [];
  walk(root, (node) => {
    const used = node.kind === 'Ident' ? info.entityOf(node) : undefined;
    const isMember =
      (used?.kind === 'func' && !used.abstract) || (used?.kind === 'variable' && used.role === 'global');
    if (isMember && used.ident !== node) mentioned.push(used);
    return enters(node);
  });
  return mentioned;
}

/** By the result of checking a declaration, which an edit of its body replaces. */
const mentionsByInfo = new WeakMap<object, Map<Node, Member[]>>();

function mentionedBy(member: Member): Member[] {
  const { home } = member;
  const root = member.kind === 'func' ? home?.declaration.body() : member.spec;
  if (!home || !root) return [];
  const byRoot = remember(mentionsByInfo, typeInfoOf(home), () => new Map());
  return remember(byRoot, root, () => mentionedIn(home, root));
}
