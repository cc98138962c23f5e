/** Small programs that each make one mistake, amid clutter. They import nothing, so they need no Go installed. */
import fc from 'fast-check';

export interface Mistake {
  readonly rule: string;
  readonly text: string;
  readonly isFormatted: boolean;
}

interface Template {
  readonly rule: string;
  /** `@` stands for the cluttered `statement`. Every program has `Item`, `sink`, `keep` and `on`. */
  readonly source: string;
  readonly statement: string;
  /** It returns, or would be another mistake in a closure or a loop. */
  readonly onlyBranches?: boolean;
}

const prelude = `package m

type Item struct {
	n    int
	tags []int
}

func (it *Item) bump() { it.n++ }

var (
	sink int
	keep []*Item
)

func on() bool { return sink > 0 }
`;

const failure = 'type Failure struct{}\n\nfunc (*Failure) Error() string { return "" }\n';

const writes = ['$v.n = 1', '$v.n++', '$v.bump()', '$v.tags = nil'];

const lostWrites = Object.entries({
  'lost-receiver-write': ['type Box struct{ Item }\n\nfunc ($v Box) f() {\n@\n}'],
  'lost-param-write': ['func f(a, $v Item) {\nsink = a.n\n@\n}\n\nfunc g(s []Item) { f(s[0], s[1]) }'],
  'lost-range-write': [
    'func f(s []Item) {\nfor _, $v := range s {\n@\n}\n}',
    'func f(m map[string]Item) {\nfor _, $v := range m {\n@\n}\n}',
    'func f(get func() []Item) {\nfor _, $v := range get() {\n@\n}\n}',
  ],
  'lost-copy-write': [
    'func f(s []Item) {\n$v := s[0]\n@\n}',
    'func f(m map[bool]Item) {\nif $v, ok := m[on()]; ok {\n@\n}\n}',
    'func f(p *Item) {\nvar $v Item = *p\n@\n}',
  ],
}).flatMap(([rule, sources]) =>
  sources.flatMap((source) => writes.map((statement) => ({ rule, source, statement }))),
);

const others: Template[] = [
  {
    rule: 'lost-append',
    source: 'func f($v []int) {\n@\n}',
    statement: '$v = append($v, 1)',
    onlyBranches: true,
  },
  {
    rule: 'lost-append',
    source: 'func f(m map[int][]int) {\n$v := m[0]\n@\n}',
    statement: '$v = $v[1:]',
    onlyBranches: true,
  },
  { rule: 'lost-reassign', source: 'func f($v *Item) {\n@\n}', statement: '$v = &Item{}' },
  {
    rule: 'shadowed-write',
    source: 'var $v int\n\nfunc f(g func() (int, bool)) {\n@\n}\n\nfunc h() int { return $v }',
    statement: '$v, more := g()\nprintln($v, more)',
  },
  {
    rule: 'append-alias',
    source: 'func f($v []int) {\n@\n}',
    statement: 'a := append($v, 1)\nb := append($v, 2)\nprintln(a[0], b[0])',
  },
  {
    rule: 'make-then-append',
    source: 'func f() []int {\n$v := make([]int, 3)\n@\nreturn $v\n}',
    statement: '$v = append($v, 1)',
    onlyBranches: true,
  },
  {
    rule: 'stale-element-pointer',
    source: 'func f(s []Item) []Item {\n$v := &s[0]\ns = append(s, Item{})\n@\nreturn s\n}',
    statement: '$v.n++',
  },
  {
    rule: 'reused-object',
    source: 'func f() {\nvar $v Item\nfor turn := range 3 {\n$v.n = turn\n@\n}\n}',
    statement: 'keep = append(keep, &$v)',
  },
  { rule: 'nil-deref', source: 'func f() *Item {\nvar $v *Item\n@\nreturn $v\n}', statement: '$v.n = 1' },
  {
    rule: 'nil-map-write',
    source: 'func f() any {\nvar $v struct{ m map[int]int }\n@\nreturn $v\n}',
    statement: '$v.m[0]++',
  },
  {
    rule: 'typed-nil',
    source: `${failure}\nfunc f() error {\nvar $v *Failure\n@\nreturn nil\n}`,
    statement: 'return $v',
    onlyBranches: true,
  },
  { rule: 'not-addressable', source: 'func f($v map[bool]Item) {\n@\n}', statement: '$v[on()].n++' },
  {
    rule: 'not-addressable',
    source: 'func f($v func() Item) {\n@\n}',
    statement: 'keep = append(keep, &$v())',
  },
  {
    rule: 'pointer-method-set',
    source: 'func f($v Item, use func(interface{ bump() })) {\n@\nsink = $v.n\n}',
    statement: 'use($v)',
  },
];

const branches = [
  'if on() {\n@\n}',
  'if i := sink; i > 1 {\nsink = i\n} else if on() {\n@\n}',
  'switch key := sink; key {\ncase 1:\n@ // one\ndefault:\nsink++ // any other\n}',
  'sink-- // before\n// above\n@',
];
const repeats = ['func() {\n@\n}()', 'for range 1 {\nif on() {\ncontinue\n}\n@\nbreak\n}'];

/** Among them are the names that fixes like to give their own variables and imports. */
const names = ['v', 'entry', 'value', 'index', 'items', 'slices', 'élément'];

const layouts: ((text: string) => string)[] = [
  (text) => text,
  (text) => text.replaceAll('\n', '\r\n'),
  (text) => text.replaceAll('\t', '  '),
  (text) => text.trimEnd(),
];

/** `format` is gofmt. Most programs are then saved in a way that it would not leave. */
export function mistakes(format: (text: string) => string): fc.Arbitrary<Mistake> {
  return fc.constantFrom<Template>(...lostWrites, ...others, ...others).chain((template) => {
    const wrappers = template.onlyBranches ? branches : [...branches, ...repeats];
    const clutter = fc.array(fc.constantFrom(...wrappers), { maxLength: 3 });
    const parts = fc.tuple(clutter, fc.constantFrom(...names), fc.constantFrom(...layouts));
    return parts.map(([chosen, name, layout]) => {
      const code = [template.source, ...chosen, template.statement].reduce((outer, inner) =>
        outer.replace('@', () => inner),
      );
      const formatted = format(`${prelude}\n${code.replaceAll('$v', name)}\n`);
      return { rule: template.rule, text: layout(formatted), isFormatted: layout(formatted) === formatted };
    });
  });
}
