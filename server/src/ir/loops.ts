import type { Expr, ForStmt, RangeStmt } from '../syntax/ast';
import { coreType } from '../types/shape';
import type { Type } from '../types/type';
import { basic, unknownType } from '../types/universe';
import { emitStores, lowerTarget, type Target } from './assignments';
import type { Builder, JumpScope } from './builder';
import { lowerCondition } from './conditions';
import { lowerValue } from './expressions';
import type { Iteration, Loop, Place, Value } from './ir';
import { deref, integer, load, loadLocal, localPlace, unknown, zero } from './make';
import { hasEffects } from './order';
import { lowerStatement } from './statements';

const FIRST_GO_WITH_VARIABLES_PER_ITERATION = 22;

export function lowerFor(b: Builder, node: ForStmt, label: string | undefined): void {
  const loop = newLoop(b, node);
  const [header, body, next, done] = [b.newBlock(), b.newBlock(), b.newBlock(), b.newBlock()];
  const firstLocal = b.fn.locals.length;
  b.declaringLoop = loop;
  lowerStatement(b, node.init);
  b.declaringLoop = undefined;
  const variables = b.fn.locals.slice(firstLocal).filter((local) => local.loop === loop);

  b.loop = loop;
  b.continueAt(header);
  b.step(node.condition ?? node);
  if (node.condition) lowerCondition(b, node.condition, body, done);
  else b.jump(body);
  b.start(body);
  lowerBody(b, node, { label, breakTo: done, continueTo: next });
  b.continueAt(next);
  lowerStatement(b, node.post);
  b.jump(header);
  b.loop = loop.parent;
  b.start(done);

  // Only now, after the post statement, is it known which variables are addressed.
  const stores = variables
    .filter((local) => local.addressed)
    .map((local) => ({ target: localPlace(local, node), value: loadLocal(local, node), declares: true }));
  if (loop.perIteration && stores.length > 0) {
    next.instructions.unshift({ kind: 'assign', node, stores, form: 'renew' });
  }
}

export function lowerRange(b: Builder, node: RangeStmt, label: string | undefined): void {
  const loop = newLoop(b, node);
  const [header, body, next, done] = [b.newBlock(), b.newBlock(), b.newBlock(), b.newBlock()];
  b.step(node, node.subject);
  const iteration = lowerIteration(b, node);
  const shared = node.declares && !loop.perIteration ? declareOnce(b, node, loop) : undefined;
  b.emit({ kind: 'iterate', node, iteration });

  b.loop = loop;
  b.continueAt(header);
  b.terminate({ kind: 'next', node, iteration, body, done });
  b.start(body);
  const targets = shared ?? lowerRangeTargets(b, node, loop);
  const values = turnValues(iteration);
  const wanted = (_: unknown, index: number): boolean => targets[index] !== undefined;
  emitStores(b, node, 'range', targets.filter(wanted), values.filter(wanted));
  lowerBody(b, node, { label, breakTo: done, continueTo: next, iteration });
  b.continueAt(next);
  b.step(node, node.subject);
  b.jump(header);
  b.loop = loop.parent;
  b.start(done);
}

function newLoop(b: Builder, node: ForStmt | RangeStmt): Loop {
  const { pkg, declaration } = b.fn.home;
  const perIteration = pkg.goVersionOf(declaration.file) >= FIRST_GO_WITH_VARIABLES_PER_ITERATION;
  return { node, parent: b.loop, perIteration };
}

function lowerBody(b: Builder, node: ForStmt | RangeStmt, scope: JumpScope): void {
  b.jumpScopes.push(scope);
  lowerStatement(b, node.body);
  b.jumpScopes.pop();
}

function lowerRangeTargets(b: Builder, node: RangeStmt, loop: Loop): Target[] {
  b.declaringLoop = loop;
  const targets = [node.key, node.value].map((expr) => expr && lowerTarget(b, expr));
  b.declaringLoop = undefined;
  return targets;
}

/** Before Go 1.22, all iterations share the variables. */
function declareOnce(b: Builder, node: RangeStmt, loop: Loop): Target[] {
  const targets = lowerRangeTargets(b, node, loop);
  const declared = targets.filter((target) => target !== undefined);
  emitStores(
    b,
    node,
    'range',
    declared,
    declared.map(({ target }) => zero(target.type, target.node)),
  );
  return targets.map((place) => place && { target: place.target, declares: false });
}

function lowerIteration(b: Builder, node: RangeStmt): Iteration {
  let subject = lowerValue(b, node.subject);
  const length = arrayLength(subject.type);
  if (length !== undefined && isBlank(node.value)) {
    // Go leaves the array unevaluated only where its length is a constant expression.
    if (hasEffects(b.info, node.subject)) b.emit({ kind: 'evaluate', node: node.subject, value: subject });
    subject = integer(length, basic('int'), node.subject);
  }
  const { over, yields } = iterationOver(subject.type);
  return { node, over, subject: b.hold(subject), results: yields.map((type) => b.temporary(type, node)) };
}

function isBlank(expr: Expr | undefined): boolean {
  return !expr || (expr.kind === 'Ident' && expr.name === '_');
}

function arrayLength(type: Type): number | undefined {
  const shape = coreType(type);
  const array = shape.kind === 'pointer' ? coreType(shape.element) : shape;
  return array.kind === 'array' ? array.length : undefined;
}

function iterationOver(type: Type): { over: Iteration['over']; yields: Type[] } {
  const shape = coreType(type);
  switch (shape.kind) {
    case 'basic':
      if (shape.name.endsWith('string')) return { over: 'string', yields: [basic('int'), basic('int32')] };
      return { over: 'integer', yields: [type] };
    case 'array':
    case 'pointer':
      return { over: 'array', yields: [basic('int')] };
    case 'slice':
      return { over: 'slice', yields: [basic('int')] };
    case 'map':
      return { over: 'map', yields: [shape.key] };
    case 'chan':
      return { over: 'channel', yields: [shape.element] };
    case 'func': {
      const yieldType = coreType(shape.params[0]?.type ?? unknownType);
      if (yieldType.kind === 'func') {
        return { over: 'function', yields: yieldType.params.map((param) => param.type) };
      }
    }
  }
  return { over: 'unknown', yields: [unknownType, unknownType] };
}

/** What the key and the value variable get on each turn. */
function turnValues(iteration: Iteration): Value[] {
  const { node, results } = iteration;
  const values: Value[] = results.map((result, index) =>
    loadLocal(result, (index === 0 ? node.key : node.value) ?? node),
  );
  const element = values[0] && elementAt(iteration, values[0]);
  if (element) values.push(load(element));
  while (values.length < 2) values.push(unknown([], node));
  return values;
}

function elementAt({ node, subject }: Iteration, index: Value): Place | undefined {
  const container = loadLocal(subject, node.subject);
  const shape = coreType(subject.type);
  const at = node.value ?? node;
  if (shape.kind === 'slice') {
    return { kind: 'sliceElement', type: shape.element, node: at, slice: container, index };
  }
  if (shape.kind === 'map') {
    return { kind: 'mapEntry', type: shape.element, node: at, map: container, key: index };
  }
  const base = shape.kind === 'pointer' ? deref(container, node.subject, true) : container.place;
  const array = coreType(base.type);
  return array.kind === 'array' ? { kind: 'element', type: array.element, node: at, base, index } : undefined;
}
