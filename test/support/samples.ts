// Small programs for the tests of everything round the analysis. None needs Go's standard library.

/** A lost write on line 7, column 3, whose fix touches only its own function. */
export const lostWrite = `package main

type Item struct{ Price int }

func discount(cart []Item) {
	for _, item := range cart {
		item.Price = 1
	}
}

func main() {
	discount([]Item{{2}})
}
`;

export const lostWriteFixed = lostWrite
  .replace('for _, item := range cart', 'for i := range cart')
  .replace('item.Price', 'cart[i].Price');

/** A lost write whose fix changes a signature, and so the caller in another file. */
export const lostWriteWithCaller = {
  'reset.go': `package main

type Config struct{ Port int }

func reset(config Config) {
	config.Port = 80
}
`,
  'main.go': `package main

func main() {
	var config Config
	reset(config)
	println(config.Port)
}
`,
};

/** A large-copy hint on line 5. */
export const largeCopy = `package main

type Table struct{ rows [100]int }

func first(table Table) int { return table.rows[0] }

func main() {
	var table Table
	println(first(table))
}
`;

/** A lost write on line 7 whose fix is refused, because line 10 puts a value into an interface. */
export const setterOnValue = `package main

type Shape interface{ Scale(int) }

type Sq struct{ side int }

func (s Sq) Scale(by int) { s.side *= by }

func main() {
	for _, shape := range []Shape{Sq{2}} {
		shape.Scale(2)
	}
}
`;

const links = Array.from(
  { length: 300 },
  (_, index) => `case ${index}:\nn := Link{last}\nlast.next = &n\nlast = &n\n`,
);

/** Declarations in which every variable may point to every other, which is more than the analysis will follow. */
export const tangled = `
type Link struct{ next *Link }

func link(kinds []int, last *Link) {
for _, kind := range kinds {
switch kind {
${links.join('')}}
}
}
`;
