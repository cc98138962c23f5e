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

/** One initialiser can lead to all of a large package, so only so much source is read. */
export class Mentions {
  /** Some of what was asked for lacks what a function that was not read uses. */
  areIncomplete = false;
  private readonly read = new Set<Member>();

  constructor(public charactersLeft = Infinity) {}

  /** Directly, or through functions and the values of other variables. It has the member itself only in a cycle. */
  usedBy(member: Member, isInScope: Scope): Set<Member> {
    const reached = new Set<Member>();
    const follow = (user: Member): void => {
      const mentioned = this.mayRead(user) ? mentionedBy(user) : [];
      for (const used of mentioned) if (used.home && isInScope(used.home.pkg)) reached.add(used);
    };
    follow(member);
    for (const user of reached) follow(user);
    return reached;
  }

  private mayRead(member: Member): boolean {
    if (member.kind === 'variable' || !member.home || this.read.has(member)) return true;
    if (this.charactersLeft <= 0) {
      this.areIncomplete = true;
      return false;
    }
    const { start, end } = member.home.declaration;
    this.charactersLeft -= end - start;
    this.read.add(member);
    return true;
  }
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
