/**
 * Random well-typed Go programs that copy and share pointers, structs, arrays, slices and maps.
 *
 * They never panic: no pointer or map is nil, every slice has two elements or more, and every map has the key
 * 0. Calls and appends are statements of their own, so nothing depends on an order that Go leaves open. Each
 * statement is on one line, and each function `caseN` ends by printing all that its variables reach.
 */
import fc from 'fast-check';

const TYPES = [
  'int',
  '[2]int',
  'Node',
  '*int',
  '*Node',
  '**Node',
  '[]int',
  '[]Node',
  '[]*Node',
  'map[int]int',
  'map[int]*Node',
] as const;
type GoType = (typeof TYPES)[number];

interface Variable {
  readonly name: string;
  readonly type: GoType;
}

/** A way from an expression of one type to a place of another. */
interface Path {
  readonly from: GoType;
  readonly to: GoType;
  readonly write: (operand: string, index: number) => string;
}

const FIELDS: Record<string, GoType> = {
  n: 'int',
  pair: '[2]int',
  next: '*Node',
  ref: '*int',
  items: '[]int',
  table: 'map[int]int',
};

const PATHS: Path[] = [
  ...Object.entries(FIELDS).flatMap(([field, to]) =>
    (['Node', '*Node'] as const).map((from) => ({
      from,
      to,
      write: (operand: string) => `${operand}.${field}`,
    })),
  ),
  ...TYPES.flatMap((from): Path[] => {
    const [, prefix, to] = /^(\*|\[2?\]|map\[int\])(.+)/.exec(from) ?? [];
    if (!prefix) return [];
    if (prefix === '*') return [{ from, to: to as GoType, write: (operand) => `(*${operand})` }];
    return [
      {
        from,
        to: to as GoType,
        write: (operand, index) => `${operand}[${prefix === 'map[int]' ? 0 : index}]`,
      },
    ];
  }),
];

const PRELUDE = `package main

import "fmt"

type Node struct {
	n     int
	pair  [2]int
	next  *Node
	ref   *int
	items []int
	table map[int]int
}

func (node Node) bumpCopy() { node.n++; node.items[0]++ }
func (node *Node) bump()    { node.n++; node.pair[1]++ }

func ring() *Node {
	node := &Node{items: []int{1, 2}, table: map[int]int{0: 3}}
	node.next, node.ref = node, &node.n
	return node
}

func show(node *Node) {
	fmt.Println(node.n, node.pair, *node.ref, node.items, node.table, node.next.n, node.next == node, node.ref == &node.n)
}
`;

const PRINTS: Partial<Record<GoType, (name: string) => string>> = {
  Node: (name) => `show(&${name})`,
  '*int': (name) => `fmt.Println(*${name})`,
  '*Node': (name) => `show(${name})`,
  '**Node': (name) => `show(*${name})`,
  '[]int': (name) => `fmt.Println(${name}, ${name}[:cap(${name})])`,
  '[]Node': (name) => `for i := range ${name} { show(&${name}[i]) }`,
  '[]*Node': (name) => `for _, node := range ${name} { show(node) }`,
  'map[int]*Node': (name) => `show(${name}[0])`,
};

export interface ProgramSize {
  readonly cases: number;
  readonly statements: number;
}

/** A `main` package. The same seed gives the same program. */
export function randomProgram(seed: number, { cases, statements }: ProgramSize): string {
  const [numbers] = fc.sample(fc.infiniteStream(fc.noBias(fc.nat())), { seed, numRuns: 1 });
  const below = (limit: number) => (numbers!.next().value as number) % limit;
  const names = Array.from({ length: cases }, (_, index) => `case${index}`);
  const functions = names.map((name) => new Writer(below).caseNamed(name, statements));
  return [PRELUDE, ...functions, `func main() {\n${names.map((name) => `\t${name}()\n`).join('')}}\n`].join(
    '\n',
  );
}

class Writer {
  private variables: Variable[] = [];
  private helper: { name: string; params: Variable[]; result: GoType } | undefined;
  private declared = 0;

  constructor(private readonly below: (limit: number) => number) {}

  caseNamed(name: string, statements: number): string {
    const helper = this.helperNamed(`${name}Helper`);
    this.variables = [{ name: 'root', type: '*Node' }];
    const body = ['root := ring()', ...this.statements(statements, 0)];
    const prints = this.variables.map(
      ({ name: shown, type }) => PRINTS[type]?.(shown) ?? `fmt.Println(${shown})`,
    );
    return `${helper}\n${block(`func ${name}()`, [...body, ...prints]).join('\n')}\n`;
  }

  private helperNamed(name: string): string {
    const params = [this.variable('*Node'), this.variable(this.pick(TYPES)), this.variable(this.pick(TYPES))];
    const result = this.pick(TYPES);
    this.variables = [...params];
    const body = [...this.statements(3, 1), `return ${this.value(result)}`];
    this.helper = { name, params, result };
    const header = `func ${name}(${params.map((param) => `${param.name} ${param.type}`).join(', ')}) ${result}`;
    return `${block(header, body).join('\n')}\n`;
  }

  private statements(count: number, depth: number): string[] {
    return Array.from({ length: count }, () => this.statement(depth)).flat();
  }

  private statement(depth: number): string[] {
    const type = this.pick(TYPES);
    const slice = this.pick(['[]int', '[]Node', '[]*Node'] as const);
    const element = slice.slice(2) as GoType;
    const simple: (() => string | string[])[] = [
      () => this.declare(type, this.value(type)),
      () => this.declare(type, this.value(type)),
      () => this.assign(type, this.value(type)),
      () => this.assign(type, this.value(type)),
      () => `${this.place('int')} += ${1 + this.below(9)}`,
      () => this.swap(type),
      () => this.assign(slice, `append(${this.value(slice)}, ${this.value(element)})`),
      () => `copy(${this.value(slice)}, ${this.value(slice)})`,
      () => `${this.place('map[int]int')}[${this.below(3)}] = ${this.value('int')}`,
      () => `delete(${this.value('map[int]int')}, ${1 + this.below(2)})`,
      () => `${this.place('*Node')}.${this.pick(['bump', 'bumpCopy'])}()`,
      () => this.callHelper(),
    ];
    const nested: (() => string[])[] = [
      () =>
        this.nest(
          `if ${this.place('*Node')} != ${this.place('*Node')} || ${this.place('int')}%2 == 0`,
          depth,
        ),
      () => this.nest(`for range ${1 + this.below(2)}`, depth),
      () => this.range(slice, element, depth),
      () => [...this.nest('func()', depth).slice(0, -1), '}()'],
    ];
    return [this.pick(depth < 2 ? [...simple, ...nested] : simple)()].flat();
  }

  private declare(type: GoType, value: string): string[] {
    const variable = this.variable(type);
    this.variables.push(variable);
    return [`${variable.name} := ${value}`, `_ = ${variable.name}`];
  }

  private assign(type: GoType, value: string): string | string[] {
    const target = this.findPlace(type, 0);
    return target ? `${target} = ${value}` : this.declare(type, value);
  }

  private swap(type: GoType): string[] {
    const [first, second] = [this.findPlace(type, 0), this.findPlace(type, 0)];
    return first && second ? [`${first}, ${second} = ${second}, ${first}`] : [];
  }

  private callHelper(): string[] {
    if (!this.helper) return [];
    const { name, params, result } = this.helper;
    return this.declare(result, `${name}(${params.map(({ type }) => this.value(type)).join(', ')})`);
  }

  private range(slice: GoType, element: GoType, depth: number): string[] {
    const variable = this.variable(element);
    return this.nest(`for _, ${variable.name} := range (${this.value(slice)})[:2]`, depth, variable);
  }

  private nest(header: string, depth: number, own?: Variable): string[] {
    const outer = this.variables;
    this.variables = own ? [...outer, own] : [...outer];
    const body = [...(own ? [`_ = ${own.name}`] : []), ...this.statements(1 + this.below(3), depth + 1)];
    this.variables = outer;
    return block(header, body);
  }

  private value(type: GoType, depth = 0): string {
    const existing = depth > 1 || this.below(3) > 0 ? this.findPlace(type, 0) : undefined;
    if (existing && type.startsWith('[]') && this.below(2) === 0) {
      return existing + this.pick(['[:2]', '[:2:2]', `[len(${existing})-2:]`]);
    }
    return existing ?? this.fresh(type, depth + 1);
  }

  private fresh(type: GoType, depth: number): string {
    if (type === 'int') return String(this.below(100));
    if (type === 'Node') {
      return `Node{${Object.entries(FIELDS)
        .map(([field, of]) => `${field}: ${this.value(of, depth + 1)}`)
        .join(', ')}}`;
    }
    const element = PATHS.findLast(({ from }) => from === type)!.to;
    if (type.startsWith('*')) {
      const target = this.findPlace(element, 0);
      const isAddressable = target !== undefined && !this.isMapEntry(target) && this.below(4) > 0;
      return isAddressable ? `&${target}` : `new(${this.value(element, depth)})`;
    }
    if (type.startsWith('map')) return `${type}{0: ${this.value(element, depth)}}`;
    const array = type === '[]int' && this.below(2) === 0 && this.findPlace('[2]int', 0);
    if (array) return `${array}[:]`;
    const length = type === '[2]int' ? 2 : 2 + this.below(2);
    return `${type}{${Array.from({ length }, () => this.value(element, depth)).join(', ')}}`;
  }

  /** For the types that every node has a field of. */
  private place(type: GoType): string {
    return this.findPlace(type, 0)!;
  }

  private findPlace(type: GoType, depth: number): string | undefined {
    const variables = this.variables.filter((variable) => variable.type === type);
    const own = variables.length > 0 ? this.pick(variables).name : undefined;
    if (depth > 2 || (own && this.below(2) === 0)) return own;
    const paths = PATHS.filter(({ to }) => to === type);
    const start = this.below(paths.length || 1);
    for (const { from, write } of [...paths.slice(start), ...paths.slice(0, start)]) {
      const operand = this.findPlace(from, depth + 1);
      if (operand) return write(operand, this.below(2));
    }
    return own;
  }

  private isMapEntry(place: string): boolean {
    const container = /(\w+)\)*\[0\]$/.exec(place)?.[1];
    const type = FIELDS[container ?? ''] ?? this.variables.find(({ name }) => name === container)?.type;
    return type?.startsWith('map') ?? false;
  }

  private variable(type: GoType): Variable {
    return { name: `v${this.declared++}`, type };
  }

  private pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)]!;
  }
}

function block(header: string, body: readonly string[]): string[] {
  return [`${header} {`, ...body.map((line) => `\t${line}`), '}'];
}
