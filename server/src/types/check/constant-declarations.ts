import type { Expr, GenDecl, Ident, ValueSpec } from '../../syntax/ast';
import type { Constant, ConstantValue, Home } from '../entity';
import type { Lazy } from '../lazy';
import type { Type } from '../type';
import { unknownType } from '../universe';
import type { Checker } from './checker';
import { Records } from './records';
import { constantAs, settle } from './untyped';

interface Evaluation {
  readonly type: Type;
  readonly value: ConstantValue | undefined;
}

const unevaluated: Evaluation = { type: unknownType, value: undefined };

class DeclaredConstant implements Constant {
  readonly kind = 'constant';
  readonly name: string;

  constructor(
    readonly ident: Ident,
    readonly home: Home,
    private readonly evaluation: Lazy<Evaluation>,
  ) {
    this.name = ident.name;
  }

  get type(): Type {
    return this.evaluation.get().type;
  }

  get value(): ConstantValue | undefined {
    return this.evaluation.get().value;
  }
}

/** Yields spec by spec, so that a local constant can be in scope for the next one. */
export function* declaredConstants(
  checker: Checker,
  declaration: GenDecl,
): Generator<Constant & { ident: Ident }> {
  let source: ValueSpec | undefined;
  for (const [iota, spec] of declaration.specs.entries()) {
    if (spec.kind !== 'ValueSpec') continue;
    if (spec.values.length > 0 || spec.type) source = spec;
    const { type, values } = source ?? spec;
    const repeats = source !== spec;
    yield* spec.names.map((name, index) => {
      const evaluation = checker.lazy(() => {
        // A repeated expression is recorded only with the value that it has where it is written.
        const records = repeats ? new Records() : checker.records;
        return evaluate(checker.with({ iota, records }), type, values[index]);
      }, unevaluated);
      return new DeclaredConstant(name, checker.home, evaluation);
    });
  }
}

function evaluate(checker: Checker, written: Expr | undefined, expr: Expr | undefined): Evaluation {
  const type = written && checker.type(written);
  const operand = expr && checker.value(expr);
  if (!operand) return { type: type ?? unknownType, value: undefined };
  if (!type) return { type: operand.type, value: operand.value };
  settle(checker, operand, type);
  return { type, value: constantAs(operand.value, type) };
}
