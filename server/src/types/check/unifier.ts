import { sameStructure } from '../identity';
import { lookupMember } from '../members';
import { constraintOf, coreType, isInterface, somePart, underlying } from '../shape';
import { substitute } from '../substitute';
import type { Type, TypeParam } from '../type';
import { unknownType } from '../universe';

/** Parameters that must be equal share one. */
interface Slot {
  type: Type | undefined;
  /** No better candidate replaces it. */
  fixed: boolean;
}

/** Equations that refer to themselves have no solution, and would be unfolded for ever. */
const maxDepth = 50;
const maxSteps = 20_000;

/**
 * Solves for type parameters by matching types against each other. It takes the code to be valid:
 * a mismatch teaches it nothing, and the first answer for a parameter stands.
 */
export class Unifier {
  private readonly slots = new Map<Type, Slot>();
  private steps = 0;
  private discoveries = 0;

  constructor(private readonly params: readonly TypeParam[]) {
    for (const param of params) this.slots.set(param, { type: undefined, fixed: false });
  }

  isOpen(type: Type): boolean {
    const slot = this.slots.get(type);
    return slot !== undefined && slot.type === undefined;
  }

  mentionsParam(type: Type): boolean {
    return somePart(type, (part) => this.slots.has(part));
  }

  fix(param: Type, type: Type): void {
    const slot = this.slots.get(param);
    if (!slot) return;
    slot.type = type;
    slot.fixed = true;
    this.discoveries++;
  }

  /** A value of type `source` is assigned to a variable of type `target`. */
  assign(target: Type, source: Type): void {
    if (isInterface(target)) this.matchMethods(target, source);
    else this.match(target, source, 0);
  }

  /** Learns what the constraints imply, until they imply nothing more. */
  applyConstraints(): void {
    let before;
    do {
      before = this.discoveries;
      for (const param of this.params) this.applyConstraint(param);
    } while (this.discoveries !== before);
  }

  /** One type for each parameter, `unknown` for what is left open. */
  solution(): Type[] {
    return this.params.map((param) => this.solve(param, []));
  }

  private solve(param: TypeParam, solving: readonly TypeParam[]): Type {
    const type = this.slots.get(param)?.type;
    if (!type || solving.includes(param)) return unknownType;
    const mentioned = this.params.filter((other) => somePart(type, (part) => part === other));
    const args = mentioned.map((other) => this.solve(other, [...solving, param]));
    return substitute(type, mentioned, args);
  }

  private applyConstraint(param: TypeParam): void {
    const { terms, methods } = constraintOf(param);
    const exact = terms?.length === 1 && terms[0]?.tilde === false ? terms[0].type : undefined;
    const known = this.slots.get(param)?.type;
    if (!known) {
      if (exact) this.fix(param, exact);
      return;
    }
    if (terms) this.match(known, exact ?? coreType(param), 0);
    if (methods.length > 0) this.matchMethods(param, this.solve(param, []));
  }

  private matchMethods(iface: Type, type: Type): void {
    const wanted = underlying(iface);
    if (wanted.kind !== 'interface') return;
    for (const method of wanted.methods) {
      if (!this.mentionsParam(method.type)) continue;
      const found = lookupMember(type, method.name, method.home?.pkg);
      if (found?.kind === 'method') this.match(method.type, found.signature, 0);
    }
  }

  private match(a: Type, b: Type, depth: number): void {
    if (a === b || a.kind === 'unknown' || b.kind === 'unknown') return;
    if (depth > maxDepth || this.steps++ > maxSteps) return;
    const slotA = this.slots.get(a);
    const slotB = this.slots.get(b);
    if (slotA && slotB) this.join(slotA, slotB, depth);
    else if (slotA) this.fill(slotA, b, depth);
    else if (slotB) this.fill(slotB, a, depth);
    else this.matchParts(a, b, depth);
  }

  private matchParts(a: Type, b: Type, depth: number): void {
    const bothNamed = a.kind === 'named' && b.kind === 'named';
    const left = bothNamed ? a : comparedAs(a, b);
    const right = bothNamed ? b : comparedAs(b, a);
    if (left.kind === 'chan' && right.kind === 'chan') {
      this.match(left.element, right.element, depth + 1);
      return;
    }
    sameStructure(left, right, (x, y) => {
      this.match(x, y, depth + 1);
      return true;
    });
  }

  private join(kept: Slot, dropped: Slot, depth: number): void {
    if (kept === dropped) return;
    for (const [param, slot] of this.slots) if (slot === dropped) this.slots.set(param, kept);
    this.discoveries++;
    if (dropped.type) this.fill(kept, dropped.type, depth);
  }

  private fill(slot: Slot, type: Type, depth: number): void {
    const known = slot.type;
    if (known) this.match(known, type, depth + 1);
    else this.discoveries++;
    if (!known || (!slot.fixed && isPreferred(type, known))) slot.type = type;
  }
}

/** A named type or a type parameter meets a type literal as the literal that it stands for. */
function comparedAs(type: Type, other: Type): Type {
  return type.kind === 'typeparam' && other.kind === 'named' ? type : coreType(type);
}

/** Of two types that can stand for one parameter, the one that says more. */
function isPreferred(candidate: Type, known: Type): boolean {
  if (known.kind === 'named' || known.kind === 'typeparam' || known.kind === 'basic') return false;
  if (candidate.kind === 'named') return candidate.underlying.kind === known.kind;
  return candidate.kind === 'chan' && known.kind === 'chan' && known.direction === 'both';
}
