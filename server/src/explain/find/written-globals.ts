/** The user's globals that a function changes. Summaries speak only of parameters, so callees are read for these. */
import { groupBy } from '../../base/groups';
import type { Query } from '../../flow/cache';
import type { Facts } from '../../flow/interpret/analyse';
import type { Cell } from '../../flow/memory/cell';
import { isUnavoidable } from '../../flow/sharing/paths';
import { calledFunc } from '../../flow/summary/library';
import { withClosures } from '../../ir/functions';
import type { Place } from '../../ir/ir';
import { operandsOfPlace, operationsOf, rootOf } from '../../ir/visit';
import type { Node } from '../../syntax/ast';
import type { Func, Variable } from '../../types/entity';
import type { Context } from '../../wording/context';
import { type Claim, claim } from '../claims/claim';
import { linesOfEach } from './source';

interface GlobalWrite {
  readonly variable: Variable;
  readonly node: Node;
  readonly isCertain: boolean;
}

/** About 150 lines below each callee. */
const MOST_CHARACTERS = 4000;

const assignedBelow: Query<Func, ReadonlySet<Variable>> = {
  compute(cache, first) {
    const assigned = new Set<Variable>();
    const reached = new Set([first]);
    let characters = 0;
    for (const func of reached) {
      const fn = isUsers(func) && characters <= MOST_CHARACTERS ? cache.irOf(func) : undefined;
      if (!fn) continue;
      characters += fn.home.declaration.end - fn.home.declaration.start;
      for (const operation of withClosures(fn).flatMap(operationsOf)) {
        const callee = operation.kind === 'call' && calledFunc(operation);
        if (callee) reached.add(callee);
        for (const { target } of operation.kind === 'assign' ? operation.stores : []) {
          const variable = globalLeadingTo(target);
          if (variable) assigned.add(variable);
        }
      }
    }
    return assigned;
  },
};

/** One claim for those that it always changes, and one for those that it may. */
export function globalsClaims(context: Context, facts: Facts, callee: string): Claim[] {
  const writes = [...ownWrites(facts), ...calleesWrites(context, facts)].filter(({ variable }) =>
    isUsers(variable),
  );
  const always = new Set(writes.filter(({ isCertain }) => isCertain).map(({ variable }) => variable));
  return [true, false].flatMap((isCertain) => {
    const group = writes.filter(({ variable }) => always.has(variable) === isCertain);
    if (group.length === 0) return [];
    const names = new Set(group.map(({ variable }) => nameOf(context, variable)));
    const targets = [...names].map((text) => ({ kind: 'place', text }) as const);
    return claim(isCertain, {
      kind: 'calleeWrites',
      callee,
      targets,
      inPlace: false,
      at: linesOfEach(facts.fn, group),
    });
  });
}

function ownWrites(facts: Facts): GlobalWrite[] {
  return [...groupBy(facts.byKind.write, ({ cell }) => globalOf(cell))].flatMap(([variable, events]) => {
    if (!variable) return [];
    const sure = events.filter(({ certain, must, at }) => certain && must && !at.cause?.closure);
    const isCertain = isUnavoidable(facts, sure);
    return events.map(({ node }) => ({ variable, node, isCertain }));
  });
}

function calleesWrites({ cache }: Context, { byKind }: Facts): GlobalWrite[] {
  return byKind.call.flatMap(({ call }) => {
    const func = calledFunc(call);
    const variables = func && isUsers(func) ? [...cache.get(assignedBelow, func)] : [];
    return variables.map((variable) => ({ variable, node: call.node, isCertain: false }));
  });
}

function globalOf({ object: { origin } }: Cell): Variable | undefined {
  if (origin.kind === 'pointee') return globalOf(origin.holder);
  return origin.kind === 'global' ? origin.variable : undefined;
}

function globalLeadingTo(place: Place): Variable | undefined {
  const root = rootOf(place);
  if (root.kind === 'global') return root.variable;
  const [reference] = operandsOfPlace(root);
  return reference?.kind === 'load' ? globalLeadingTo(reference.place) : undefined;
}

function isUsers({ home }: Func | Variable): boolean {
  return home?.pkg.origin === 'workspace';
}

function nameOf(context: Context, { name, home }: Variable): string {
  return home && home.pkg !== context.home.pkg ? `${home.pkg.name}.${name}` : name;
}
