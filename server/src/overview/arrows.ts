/** Finds the arrows: one for each thing that an assignment, a literal, a call or a `return` may put in a box. */
import { once } from '../base/memo';
import { calleeText, sourceText } from '../explain/find/source';
import { isAggregate, isReference } from '../explain/kinds';
import type { KeepEvent, Moment, WriteEvent } from '../flow/events';
import { ELEMENT, type MemoryObject } from '../flow/memory/cell';
import { type Contents, partAt, targetsOf } from '../flow/memory/contents';
import { cellsOf, contentsIn, type Point, pointAfter, pointBefore } from '../flow/sharing/point';
import { typeOfCell } from '../flow/typing';
import type { Append, BasicBlock, Call, IrFunction, Load, Place, Value } from '../ir/ir';
import { sourceOf } from '../ir/temporaries';
import { forEachValue, rootOf, unpackedArguments } from '../ir/visit';
import { coreType } from '../types/shape';
import { errorType } from '../types/universe';
import { holderOf, lineOf, partOfCell } from './boxes';
import { type Box, INTEREST } from './graph';
import { alwaysLeadsTo } from './paths';
import { isDefinite, type Setting, type Sketch } from './sketch';

type Where = Pick<Moment, 'block' | 'operation'>;

export function findArrows(sketch: Sketch): void {
  new ArrowFinder(sketch).find();
}

class ArrowFinder {
  /** Where each value is evaluated. */
  private readonly places = new Map<Value, Where>();

  constructor(private readonly sketch: Sketch) {}

  find(): void {
    const { sketch } = this;
    const { facts } = sketch;
    for (const block of facts.fn.blocks.filter(({ id }) => facts.blocks[id])) {
      for (const operation of [...block.instructions, block.terminator]) {
        forEachValue(operation, (value) => this.places.set(value, { block, operation }));
      }
    }
    this.addInputs();
    for (const write of facts.byKind.write) this.addAssignment(write);
    for (const [value, place] of this.places) {
      if (value.kind === 'closure' && value.captured.length > 0) sketch.closureBox(value);
      if (value.kind === 'append') this.addAppended(value, place);
    }
    for (const keep of facts.byKind.keep) this.addKept(keep);
    this.addResults();
    // The set grows while it is read.
    for (const object of sketch.objects) this.addInitialContents(object);
  }

  private addInputs(): void {
    const { facts } = this.sketch;
    for (const param of facts.fn.params) {
      const object = facts.space.variable(param);
      const name = param.variable?.ident;
      if (!name || !this.sketch.boxOf(object, name)) continue;
      if (['pointer', 'slice', 'map', 'chan'].includes(coreType(param.type).kind)) {
        this.sketch.boxOf(facts.space.pointeeOf(object.root).object, name);
      }
    }
  }

  private addAssignment(write: WriteEvent): void {
    const { store, cell, at, node, through } = write;
    if (!store || (at.operation.kind === 'assign' && at.operation.form === 'renew')) return;
    const into = this.sketch.boxOf(cell.object, node);
    if (!into) return;
    const point = this.pointAt(at);
    const isOneBox = write.certain && (!through || (!into.isSeveral && isDefinite(cell, through, point)));
    const certain = isOneBox && (store.declares || this.isUnavoidable(cell.object, at.block));
    this.put(store.value, { into, tail: partOfCell(cell), point, certain }, node);
  }

  /** The references in the value, and what it is a copy of. */
  private put(
    held: Value,
    target: Pick<Setting, 'into' | 'tail' | 'point' | 'certain'>,
    node: Setting['node'] = held.node,
  ): void {
    const { facts, scope } = this.sketch;
    const value = sourceOf(facts.fn, held);
    const load = loadIn(facts.fn, value);
    // A key that the map lacks gives nil.
    const certain = target.certain && !(load && rootOf(load.place).kind === 'mapEntry');
    const window =
      value.kind === 'slice' ? /\[[^[\]]*\]$/.exec(sourceText(scope, value.node))?.[0] : undefined;
    const setting = { ...target, certain, node, type: held.type, contents: facts.contentsOf(held), window };
    const isDrawn = this.sketch.set(setting);
    if (
      load &&
      load.type !== errorType &&
      (isReference(load.type) ? !isDrawn && !target.tail : isWorthTelling(load, target.tail))
    ) {
      this.addCopy(load, setting);
    }
  }

  private addCopy({ place, node: source }: Load, { into, tail, node, point, certain }: Setting): void {
    const { facts, scope } = this.sketch;
    const cells = cellsOf(facts, writtenPlace(facts.fn, place));
    for (const cell of cells) {
      const to = this.sketch.boxOf(cell.object, source);
      if (!to || to === into) continue;
      this.sketch.add({
        kind: 'copy',
        from: into,
        to,
        tail,
        head: partOfCell(cell),
        line: lineOf(scope, node),
        certain: certain && cells.length === 1 && isDefinite(cell, undefined, point),
      });
    }
  }

  private addAppended(value: Append, place: Where): void {
    const { facts } = this.sketch;
    for (const array of targetsOf(facts.space, facts.contentsOf(value))) {
      const into = this.sketch.existing(array.object);
      if (!into) continue;
      const target = {
        into,
        tail: partOfCell(array.child(ELEMENT)),
        point: this.pointAt(place),
        certain: false,
      };
      for (const element of value.elements) this.put(element, target);
    }
  }

  /** What a callee stores, what is sent, and what a goroutine is started with. */
  private addKept({ sink, at, node, values, cells, carried }: KeepEvent): void {
    const { facts, scope } = this.sketch;
    const { operation } = at;
    const point = this.pointAt(at);
    if (sink === 'goroutine' && operation.kind === 'call' && !at.cause) {
      const title = `go ${calleeText(scope, operation)}`;
      const box: Box = {
        kind: 'goroutine',
        title,
        type: '',
        notes: [],
        source: node,
        interest: INTEREST.kept,
      };
      const into = this.sketch.place(operation, box);
      const func = operation.callee.kind === 'indirect' ? [operation.callee.value] : [];
      for (const value of [...func, ...unpackedArguments(operation)]) {
        this.put(value, { into, tail: '', point, certain: true });
      }
      return;
    }
    const channels =
      sink === 'channel' && operation.kind === 'send' ? facts.contentsOf(operation.channel) : undefined;
    const stored = at.cause && sink !== 'unknown' ? cells : [];
    for (const cell of channels ? targetsOf(facts.space, channels) : stored) {
      const into = this.sketch.boxOf(cell.object, node);
      if (!into) continue;
      // A callee may keep only a part of an argument.
      const whole = channels ? values : values.filter((value) => isAmong(facts.contentsOf(value), carried));
      for (const value of whole) {
        this.put(value, { into, tail: channels ? 'sent' : partOfCell(cell), point, certain: false }, node);
      }
    }
  }

  private addResults(): void {
    const { facts } = this.sketch;
    const { exit: exits } = facts.byKind;
    const last = exits.toSorted((a, b) => a.node.start - b.node.start).at(-1);
    if (!last) return;
    const { results } = facts.fn;
    for (const [index, result] of results.entries()) {
      const into = this.sketch.place(result, {
        kind: 'result',
        title: results.length > 1 ? `result ${index + 1}` : 'result',
        type: '',
        notes: ['goes to the caller'],
        source: last.node,
        interest: 0,
      });
      const returned = exits.map(({ results: all }) => all[index]);
      const isAlwaysSame = returned.every((contents) => contents === returned[0]);
      for (const exit of exits) {
        const contents = exit.results[index];
        const point = this.pointAt(exit.at);
        if (!contents) continue;
        const setting = { into, tail: '', type: result.type, contents, node: exit.node, point };
        const load = this.returnedLoad(exit.at, index);
        const isCopy = load !== undefined && isAggregate(load.type);
        if (isCopy) this.addCopy(load, { ...setting, certain: exits.length === 1 });
        // A variable's box has its arrows already.
        const isOfVariable = isCopy && load.place.kind === 'local' && load.place.local.role === 'variable';
        if (!isOfVariable) this.sketch.set({ ...setting, certain: isAlwaysSame });
      }
    }
  }

  private returnedLoad({ block }: Where, index: number): Load | undefined {
    const assign = block.instructions.findLast((instruction) => instruction.kind === 'assign');
    const value = assign?.form === 'return' ? assign.stores[index]?.value : undefined;
    return value && loadIn(this.sketch.facts.fn, value);
  }

  private addInitialContents(object: MemoryObject): void {
    const { origin } = object;
    const into = this.sketch.existing(object);
    if (origin.kind !== 'made' || !into) return;
    const { site } = origin;
    if (site.kind === 'call') {
      this.addCalleesContents(object, site, into);
      return;
    }
    const place = this.places.get(site);
    if (!place) return;
    const target = { into, point: this.pointAt(place), certain: true };
    if (site.kind === 'allocate') this.put(site.initial, { ...target, tail: '' }, site.node);
    if (site.kind === 'sliceLiteral') {
      for (const { index, value } of site.parts) this.put(value, { ...target, tail: `[${index}]` });
    }
    if (site.kind === 'mapLiteral') {
      for (const { value } of site.entries) this.put(value, { ...target, tail: '[…]', certain: false });
    }
  }

  private addCalleesContents(object: MemoryObject, call: Call, into: Box): void {
    const { facts } = this.sketch;
    const block = this.blockOfCreation(object);
    const after = block && pointAfter(facts, block, call);
    const type = typeOfCell(object.root);
    const holder = holderOf(object);
    if (!after || !holder || !isAggregate(type)) return;
    // The box also stands for whatever else the callee may give, which holds other things.
    const { origin } = holder.object;
    const result =
      origin.kind === 'result' ? contentsIn(after, facts.space.variable(origin.local).root) : undefined;
    const given = result && partAt(facts.space, result, holder.steps);
    const certain = given?.atoms.every(({ kind }) => kind !== 'symbol') ?? false;
    const contents = contentsIn(after, object.root);
    this.sketch.set({ into, tail: '', type, contents, node: call.node, point: () => after, certain });
  }

  private isUnavoidable(object: MemoryObject, block: BasicBlock): boolean {
    const start = this.blockOfCreation(object);
    return start !== undefined && alwaysLeadsTo(this.sketch.facts, start, block);
  }

  private blockOfCreation(object: MemoryObject): BasicBlock | undefined {
    const { fn, byKind } = this.sketch.facts;
    const { origin } = object;
    if (origin.kind === 'made') {
      const { site } = origin;
      return site.kind === 'call'
        ? byKind.call.find(({ call }) => call === site)?.at.block
        : this.places.get(site)?.block;
    }
    const declaration = byKind.write.find(({ cell, store }) => cell.object === object && store?.declares);
    return declaration?.at.block ?? fn.blocks[0];
  }

  private pointAt({ block, operation }: Where): () => Point | undefined {
    return once(() => pointBefore(this.sketch.facts, block, operation));
  }
}

/** What the value is a copy of, also on its way into an interface. */
function loadIn(fn: IrFunction, held: Value): Load | undefined {
  const value = sourceOf(fn, held);
  if (value.kind === 'box') return loadIn(fn, value.operand);
  return value.kind === 'load' ? value : undefined;
}

/** A loop takes its elements from an unnamed copy of the array that it ranges over. */
function writtenPlace(fn: IrFunction, place: Place): Place {
  if (place.kind !== 'element') return place;
  const { base } = place;
  const array = loadIn(fn, { kind: 'load', place: base, type: base.type, node: base.node });
  return array ? { ...place, base: array.place } : place;
}

/** Numbers and strings are copied on most lines, so only copies of whole variables and pointees count. */
function isWorthTelling({ type, place }: Load, tail: string): boolean {
  return isAggregate(type) || (!tail && (place.kind === 'local' || place.kind === 'deref'));
}

function isAmong({ atoms, parts }: Contents, carried: KeepEvent['carried']): boolean {
  return !parts && atoms.some((atom) => carried.includes(atom));
}
