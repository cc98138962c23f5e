/** The variable or field under the cursor, with memory as it is on that line. */
import { quickFactsOf } from '../../flow/facts';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { type Contents, NOTHING } from '../../flow/memory/contents';
import { holdsReferences } from '../../flow/memory/references';
import { type History, historyOf } from '../../flow/sharing/history';
import {
  cellsOf,
  contentsIn,
  entryPoint,
  type Point,
  pointAfter,
  pointBefore,
  pointeeContents,
} from '../../flow/sharing/point';
import { type Route, routeOf } from '../../flow/sharing/route';
import type { IrFunction, Local, Place, Store } from '../../ir/ir';
import { localPlace } from '../../ir/make';
import { rootOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import { textOf } from '../../syntax/walk';
import type { Kind } from '../../types/shape';
import type { Type } from '../../types/type';
import type { Context } from '../../wording/context';
import { behavingKindOf } from '../kinds';
import { occurrencesIn, type PlaceOccurrence } from '../occurrences';

export interface Subject extends Context {
  readonly node: Node;
  /** As written. */
  readonly text: string;
  readonly type: Type;
  readonly kind: Kind;
  readonly place: Place;
  /** Set when it is a whole variable of the function. */
  readonly local: Local | undefined;
  /** Set when it is being assigned. */
  readonly store: Store | undefined;
  readonly route: Route | undefined;
  readonly facts: Facts;
  /** Just after an assignment to it, and just before any other use. */
  readonly point: Point;
  readonly cells: readonly Cell[];
  readonly contents: Contents;
  readonly history: History;
}

const NO_HISTORY: History = { definitions: [], fromEntry: true, since: [] };

/** Undefined in code that never runs. */
export function subjectAt(context: Context, fn: IrFunction, node: Node): Subject | undefined {
  const facts = quickFactsOf(context.cache, fn);
  const declared = [...fn.params, ...fn.results].find((local) => local.variable?.ident === node);
  const occurrence = occurrencesIn(fn).places.get(node);
  const place = declared ? localPlace(declared, node) : occurrence?.place;
  const point = occurrence ? pointOf(facts, occurrence) : entryPoint(facts);
  if (!place || !point) return undefined;

  const cells = cellsOf(facts, place);
  const [cell] = cells;
  const { cache, home, line, links } = context;
  return {
    cache,
    home,
    line,
    links,
    node,
    text: textOf(home.declaration.file, node),
    type: place.type,
    kind: behavingKindOf(place.type),
    place,
    local: place.kind === 'local' ? place.local : undefined,
    store: occurrence?.store,
    route: routeOf(facts, place),
    facts,
    point,
    cells,
    contents: contentsOf(point, place, cells),
    history: cell && cells.length === 1 ? historyOf(point, cell) : NO_HISTORY,
  };
}

export function isParameter({ local }: Subject): boolean {
  return local?.role === 'param' || local?.role === 'receiver';
}

function pointOf(facts: Facts, { block, operation, store }: PlaceOccurrence): Point | undefined {
  const isAssigned = store && operation.kind === 'assign';
  return isAssigned ? pointAfter(facts, block, operation) : pointBefore(facts, block, operation);
}

function contentsOf(point: Point, place: Place, cells: readonly Cell[]): Contents {
  if (!holdsReferences(place.type)) return NOTHING;
  const { kind } = rootOf(place);
  const isDirect = kind === 'local' || kind === 'global';
  return isDirect && cells[0] ? contentsIn(point, cells[0]) : pointeeContents(point, cells);
}
