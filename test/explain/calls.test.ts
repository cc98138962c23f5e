import { says } from './support';

says(
  "an argument says which of the callee's doings are seen",
  `
func grow(s []int) {
	s[0] = 1
	s = append(s, 2)
}
func f(nums []int) { grow($0nums) }`,
  '`grow` gets a copy of the header of `nums` · slice, 24 B',
  "The append in `grow` on line 3 does not lengthen `nums`. `grow` changes elements of `nums` (line 2). `grow` does not keep `nums`. `nums` is a window on the caller's array.",
);

says(
  'a callee that keeps its argument',
  `
var last []int
func keep(s []int) { last = s }
func f(nums []int) { keep($0nums) }`,
  '`keep` gets a copy of the header of `nums` · slice, 24 B',
  "`keep` may keep `nums` after it returns. `nums` is a window on the caller's array.",
);

says(
  'nothing is promised of a callee that cannot be seen',
  `func f(nums []int, g func([]int)) { g($0nums) }`,
  "slice, 24 B · on the caller's array",
);

says(
  "a callee's lost write is named at the call",
  `
func reset(c Config) { c.Port = 0 }
func f(c Config) { reset($0c) }`,
  '`reset` gets a copy of `c` · struct, 8 B · stack',
  "The write in `reset` on line 1 does not reach this `c`. `c` is a copy of the caller's `Config`.",
);

says(
  'a method call takes an address',
  `func f(c Counter) { c.$0Inc() }`,
  '`c.Inc()` means `(&c).Inc()` · allocates nothing',
  '`c.Inc` changes `c.n` (line 7).',
);

says(
  'a method that writes on one path may change its receiver',
  `
func (c *Counter) Clamp() { if c.n > c.limit { c.n = c.limit } }
func f(c *Counter) { c.$0Clamp() }`,
  '`c.Clamp` may change `c.n` (line 1) · allocates nothing',
);

says(
  'a promoted method goes through the embedded field',
  `
type Page struct{ Counter }
func f(p *Page) { p.$0Inc() }`,
  '`p.Inc()` means `(&p.Counter).Inc()` · allocates nothing',
  '`p.Inc` changes `p.Counter.n` (line 8).',
);

says(
  'a value method copies what a pointer points to',
  `
func (c Counter) Get() int { return c.n }
func f(p *Counter) { p.$0Get() }`,
  '`p.Get()` means `(*p).Get()` and works on a copy of `*p` · 16 B · allocates nothing',
);
