import type { IrFunction, Local, Place, Value } from '../../ir/ir';
import { operandsOfPlace, rootOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import type { Variable } from '../../types/entity';
import { isSameDeclared } from '../survey';
import type { Change, Handover, Sighting, Start, Surroundings } from './outcome';
import { isDecoded, variableAt } from './subject';
import { both, firstHand, isOverwritten, NO_TIES, type Tie, type Ties } from './ties';

/** The ties of each local and global that has any. */
export type State = Map<Local | Variable, Ties>;

export type Remarks = Pick<Sighting, 'callee' | 'alias' | 'copy'>;

/** Where the walk through one function stands. */
export class Walker {
  readonly fn: IrFunction;
  readonly byName: boolean;
  state: State = new Map();
  /** Those of the block that is being walked. */
  sightings: Sighting[] = [];
  readonly callbacks = new Map<number, readonly Ties[]>();
  /** What each value came to when it was last evaluated. */
  readonly values = new Map<Value, Ties>();

  constructor(
    readonly around: Surroundings,
    { fn, byName }: Start,
  ) {
    this.fn = fn;
    this.byName = byName;
  }

  tiesOf(variable: Local | Variable): Ties {
    return this.state.get(variable) ?? NO_TIES;
  }

  set(variable: Local | Variable, ties: Ties): void {
    if (ties.length > 0) this.state.set(variable, ties);
    else this.state.delete(variable);
  }

  add(variable: Local | Variable, ties: Ties): void {
    this.set(variable, both(this.tiesOf(variable), ties));
  }

  isSubject(place: Place): boolean {
    return this.byName && isSameDeclared(variableAt(place), this.around.subject);
  }

  /** Notes a write to a place with these ties, if that changes the subject. */
  write(how: Change, node: Node, place: Ties, remarks: Remarks = {}): boolean {
    const tie = strongest(place.filter(isOverwritten));
    if (tie) this.sightings.push({ group: 'change', how, node, tie, ...remarks });
    return tie !== undefined;
  }

  /** Notes that a value with these ties goes somewhere. A struct that merely has the field goes everywhere. */
  handOver(how: Handover, node: Node, value: Ties, remarks: Remarks = {}): void {
    const mayBeReflectedOn = how === 'unseen' && isDecoded(this.around.subject);
    const holders = mayBeReflectedOn ? value.filter(({ part }) => part === 'holder') : [];
    const tie = strongest([...firstHand(value), ...holders]);
    if (tie) this.sightings.push({ group: 'handover', how, node, tie, ...remarks });
  }

  /** The variable that the expression starts from, unless it names the subject. */
  aliasIn(value: Value): string | undefined {
    if (value.kind === 'load' || value.kind === 'address') return this.aliasAt(value.place);
    if (value.kind === 'append') return this.aliasIn(value.base);
    return 'operand' in value ? this.aliasIn(value.operand) : undefined;
  }

  aliasAt(place: Place): string | undefined {
    if (this.isSubject(place)) return undefined;
    if (place.kind === 'field' && this.around.storedIn(place.field).length > 0) return place.field.name;
    if (place.kind === 'field' || place.kind === 'element') return this.aliasAt(place.base);
    const [reference] = operandsOfPlace(rootOf(place));
    return reference ? this.aliasIn(reference) : variableAt(place)?.name;
  }
}

export function strongest(ties: Ties): Tie | undefined {
  return ties.find(({ certain }) => certain) ?? ties.find(({ isSecondHand }) => !isSecondHand) ?? ties[0];
}
