import { says } from './support';

says(
  "a field's declaration counts its changes, and says where it is handed out",
  `type Queue struct{ $0jobs []int }
func (q *Queue) push() { q.jobs = append(q.jobs, 1) }
func (q *Queue) more() { use(append(q.jobs, 1)) }
func (q *Queue) all() []int { return q.jobs }`,
  'In a copy of the struct, `jobs` shares its array · slice, 24 B · offset 0',
  '`jobs` is changed in 1 place, and may be in 1 more (lines 2 and 3). It is handed out, or given to code that Pointee cannot see, in 1 place.',
);

says(
  'a literal is no change, and broken code is owned up to',
  `type Limit struct{ $0max int }
var usual = Limit{max: 1}
func f(l *Limit) {
	use(l.max, , )
}`,
  'No change to `max` was found, once a literal has set it · value, 8 B · offset 0',
  'Some code that may change it could not be followed.',
);
