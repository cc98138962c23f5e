/** Decides what the cursor is on, and who explains it. */
import { quickFactsOf } from '../../flow/facts';
import type { CallExpr, Expr, Ident, Node } from '../../syntax/ast';
import { contains, unparen } from '../../syntax/walk';
import type { Variable } from '../../types/entity';
import { coreType } from '../../types/shape';
import type { Context } from '../../wording/context';
import { type Claim, must } from '../claims/claim';
import { type Explanation, explanation } from '../claims/explanation';
import { occurrencesIn } from '../occurrences';
import { argumentClaims } from './argument';
import { explainCall } from './call';
import { around, type Cursor, cursorAt, type Target } from './cursor';
import { boxingClaim, destinationClaims } from './destination';
import { explainDeclaredFunc } from './function';
import { explainCopy } from './operators';
import { passingsOf } from './passing';
import { linesOfEach } from './source';
import { explainTypeSwitch } from './statements';
import { explainField, explainType } from './struct-type';
import { type Subject, subjectAt } from './subject';
import { explainValueOf, tokenTarget } from './token';
import { explainByType, explainVariable } from './variable';
import { withVerdict } from './verdict/verdict';

/** Undefined where there is nothing to say about memory. */
export function targetAt(context: Context, offset: number): Target | undefined {
  const cursor = cursorAt(context, offset);
  const last = cursor.path.at(-1);
  // A name that ends at the cursor gives way to an operator that starts there.
  const target =
    faultTarget(cursor) ??
    withVerdict(
      cursor,
      tokenTarget(cursor) ?? (last?.kind === 'Ident' ? nameTarget(cursor, last) : undefined),
    );
  return target && target.explanation.claims.length > 0 ? target : undefined;
}

/** Code that does not compile does nothing, so that is all there is to say of it. */
function faultTarget(cursor: Cursor): Target | undefined {
  const { info, offset, path } = cursor;
  const inner = path.findLast(({ kind }) => kind === 'FuncLit');
  const faults = info.faults.filter(
    ({ node }) => node.start <= offset && offset <= node.end && (!inner || inner.start <= node.start),
  );
  const evidence =
    faults.find((fault) => faults.every((other) => contains(other.node, fault.node))) ?? faults[0];
  const last = path.at(-1);
  if (!evidence || !last) return undefined;
  const claims = [must({ kind: 'illTyped', at: linesOfEach(cursor, [evidence]), evidence })];
  return {
    span: last.kind === 'Ident' ? last : evidence.node,
    explanation: explanation('pointer', claims),
    runs: false,
  };
}

function nameTarget(cursor: Cursor, ident: Ident): Target | undefined {
  const { info, path, fn } = cursor;
  const parent = path.at(-2);
  const runs = fn !== undefined;
  if (parent?.kind === 'TypeSwitchStmt' && parent.binding === ident) {
    return { span: ident, explanation: explainTypeSwitch(cursor, ident, parent.subject), runs };
  }
  const node = parent?.kind === 'SelectorExpr' && parent.name === ident ? parent : ident;
  const outer = around(cursor, node).at(-1);
  const entity = info.entityOf(ident);
  if (entity?.kind === 'variable' && ident.name !== '_') {
    const found = explainName(cursor, entity, node);
    return found && { span: ident, explanation: found, variable: entity, runs };
  }
  const isCalled = outer?.kind === 'CallExpr' && unparen(outer.callee) === node;
  const called = isCalled ? explainCallee(cursor, node, outer) : undefined;
  if (called) return { span: ident, explanation: called, runs };
  if (entity?.kind === 'func' && !isCalled) {
    return { span: ident, explanation: explainDeclaredFunc(cursor, entity), runs };
  }
  // `List` in `List[int]` is about that instance.
  const instance = outer?.kind === 'IndexExpr' && outer.operand === node ? info.typeOf(outer) : undefined;
  const type = entity?.kind === 'type' ? explainType(cursor, instance ?? entity.type) : undefined;
  return type && { span: ident, explanation: type, runs: false };
}

function explainName(cursor: Cursor, variable: Variable, node: Expr): Explanation | undefined {
  const { fn } = cursor;
  if (variable.role === 'field' && node.kind === 'Ident') return explainFieldName(cursor, variable, node);
  const isDeclaredGlobal = variable.role === 'global' && variable.ident === node;
  const subject = fn && !isDeclaredGlobal ? subjectAt(cursor, fn, node) : undefined;
  if (!subject) return explainByType(cursor, variable.name, variable);

  const own = explainVariable(subject);
  const use = [...passingClaims(cursor, subject), ...destinationClaims(subject, around(cursor, node))];
  const rest = own.claims.filter((each) => !isOutweighed(each, use));
  return explanation(own.topic, [...use, ...rest, boxingClaim(subject)], own.picture);
}

/** Beside what this use does, where the value was made is no news; and a nil is told once. */
function isOutweighed(own: Claim, use: readonly (Claim | undefined)[]): boolean {
  if (own.kind === 'nil' && use.some((each) => each?.kind === 'passes' && each.form === 'nil')) return true;
  // What it holds before a call that gets its address may not be so for long.
  const isOfContents = !['size', 'storage', 'partOf', 'loopVariable', 'copyOf'].includes(own.kind);
  if (isOfContents && use.some((each) => each?.kind === 'passes' && each.form === 'address')) return true;
  const isMade = own.kind === 'pointsTo' && own.targets.every(({ kind }) => kind === 'made');
  return (
    (isMade || own.kind === 'full') &&
    use.some((each) => each?.kind === 'passes' || each?.kind === 'copiedInto')
  );
}

/** For a subject that is an argument of a call, itself or by its address. */
function passingClaims(cursor: Cursor, { node, facts }: Subject): Claim[] {
  const outer = around(cursor, node).at(-1);
  const argument: Node = outer?.kind === 'UnaryExpr' && outer.operator === '&' ? outer : node;
  const parent = around(cursor, argument).at(-1);
  const call = parent && occurrencesIn(facts.fn).operations.get(parent)?.operation;
  if (
    parent?.kind !== 'CallExpr' ||
    call?.kind !== 'call' ||
    !parent.args.some((arg) => unparen(arg) === argument)
  ) {
    return [];
  }
  const passing = passingsOf(cursor, facts, call).find(({ node }) => node === argument);
  return passing ? argumentClaims(passing, facts, call) : [];
}

/** The key of a literal sets a field of a new value, which is just what it looks like. */
function explainFieldName(cursor: Cursor, field: Variable, ident: Ident): Explanation | undefined {
  const owner = cursor.path.findLast((node) => node.kind === 'StructTypeExpr');
  const struct = owner && field.ident === ident ? coreType(cursor.info.typeOf(owner)) : undefined;
  if (struct?.kind !== 'struct') return undefined;
  return explainField(
    cursor,
    struct,
    struct.fields.findIndex(({ name }) => name === field.name),
  );
}

function explainCallee(cursor: Cursor, callee: Expr, call: CallExpr): Explanation | undefined {
  const { fn, info, cache } = cursor;
  const operation = fn && occurrencesIn(fn).operations.get(call)?.operation;
  if (!fn || operation?.kind !== 'call') return explainValueOf(cursor, call);
  const facts = quickFactsOf(cache, fn);
  if (operation.callee.kind === 'builtin') {
    return operation.callee.name === 'copy' ? explainCopy(cursor, facts, operation) : undefined;
  }
  const isMethod =
    callee.kind === 'SelectorExpr' &&
    info.selectionOf(callee)?.kind === 'method' &&
    !info.isType(callee.operand);
  return explainCall(cursor, facts, operation, isMethod ? callee : undefined);
}
