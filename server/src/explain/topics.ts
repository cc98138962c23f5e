/** What is the same for every slice, or every map: the lesson, and how other languages compare. */
import type { Topic } from './claims/explanation';

export const languages = ['Python', 'Java', 'JavaScript', 'C', 'C++'] as const;
export type Language = (typeof languages)[number];

type Comparison = Readonly<Record<Language, string>>;

interface Background {
  /** A folder of examples/. */
  readonly lesson: string;
  readonly title: string;
  readonly comparison?: Comparison;
}

const pointers: Comparison = {
  Python: 'every name for an object works like this pointer.',
  Java: 'like an object reference, but it can also point to a local, a field or an `int`.',
  JavaScript: 'like a variable that holds an object, but it can also point to a number or a field.',
  C: 'the same, with no arithmetic and no `free`; `p.x` stands for `p->x`.',
  'C++': 'a raw pointer that never dangles, with no arithmetic; `p.x` stands for `p->x`.',
};

const aggregates: Comparison = {
  Python: 'assignment would share the object; Go does a `copy.copy` each time.',
  Java: 'assignment would share the object; Go does a shallow `clone()` each time.',
  JavaScript: 'assignment would share the object; Go does a `{...obj}` each time.',
  C: 'the same as assigning a struct: the members are copied, and not what they point to.',
  'C++': 'a memberwise copy with no copy constructor, so slices and maps inside are not duplicated.',
};

const topics: Readonly<Record<Topic, Background>> = {
  pointer: { lesson: '01-addresses', title: 'addresses', comparison: pointers },
  value: { lesson: '02-passing-by-value', title: 'passing by value' },
  string: {
    lesson: '02-passing-by-value',
    title: 'passing by value',
    comparison: {
      Python: 'immutable like `str`, but `len` and indexing count bytes.',
      Java: 'immutable like `String`, but never null, and indexed by byte.',
      JavaScript: 'immutable too, but `len` and indexing count bytes and not UTF-16 units.',
      C: 'a `const char *` with a length, and no terminating zero.',
      'C++': 'a `std::string_view` that keeps its bytes alive.',
    },
  },
  array: {
    lesson: '02-passing-by-value',
    title: 'passing by value',
    comparison: {
      Python: 'assignment would share a list; Go copies an array, like `a[:]`.',
      Java: 'assignment would share an array; Go copies it, like `clone()`.',
      JavaScript: 'assignment would share an array; Go copies it, like `[...a]`.',
      C: 'an array would decay to a pointer; Go copies all its elements.',
      'C++': 'like `std::array`.',
    },
  },
  receiver: {
    lesson: '03-receivers',
    title: 'receivers',
    comparison: {
      Python: '`self` is always the object itself, which in Go takes a pointer receiver.',
      Java: '`this` is always the object itself, which in Go takes a pointer receiver.',
      JavaScript: '`this` is always the object itself, which in Go takes a pointer receiver.',
      C: 'a receiver is a first parameter, a struct or a pointer to one.',
      'C++': 'a pointer receiver is `this`; a value receiver is a copy of `*this`.',
    },
  },
  struct: { lesson: '04-structs', title: 'structs', comparison: aggregates },
  slice: {
    lesson: '05-slices',
    title: 'slices',
    comparison: {
      Python: '`a[1:3]` would copy; in Go it is a view, as in NumPy.',
      Java: 'like a `subList` view, but each copy has its own length.',
      JavaScript: 'like `subarray` on a typed array, and not like `slice`, which copies.',
      C: 'a struct of a pointer, a length and a capacity; `append` may move it, like `realloc`.',
      'C++': 'a `std::span` that can grow; unlike a `std::vector`, a copy shares the elements.',
    },
  },
  map: {
    lesson: '06-maps',
    title: 'maps',
    comparison: {
      Python: 'shared like a `dict`, but reading an entry copies the value.',
      Java: 'shared like a `HashMap`, but reading an entry copies the value.',
      JavaScript: 'shared like a `Map`, but reading an entry copies the value.',
      C: 'a pointer to a hash table, whose entries have no fixed address.',
      'C++': 'a `shared_ptr` to an `unordered_map`, whose `[]` returns a copy and inserts nothing.',
    },
  },
  range: {
    lesson: '07-range',
    title: 'range',
    comparison: {
      Python: '`for x in xs` would give the object itself; `range` gives a copy.',
      Java: '`for (var x : xs)` would give the object itself; `range` gives a copy.',
      JavaScript: '`for (const x of xs)` would give the object itself; `range` gives a copy.',
      C: 'like `T x = xs[i];` at the top of the loop.',
      'C++': 'like `for (auto x : xs)`; there is no `auto&`, so use the index.',
    },
  },
  nil: {
    lesson: '08-nil',
    title: 'nil',
    comparison: {
      Python: 'unlike `None`, nil has a type, and a nil slice or map can be read.',
      Java: 'unlike `null`, a nil slice or map can be read, and a nil pointer can be a receiver.',
      JavaScript: 'unlike `null`, nil has a type, and a nil slice or map can be read.',
      C: 'like `NULL`, but following it is a panic and not undefined behaviour.',
      'C++': 'like `nullptr`, but following it is a panic and not undefined behaviour.',
    },
  },
  interface: {
    lesson: '09-interfaces',
    title: 'interfaces',
    comparison: {
      Python: 'like a `Protocol`, but it holds a copy of the value unless that is a pointer.',
      Java: 'like an interface reference, but one that holds a nil pointer is not itself nil.',
      JavaScript: 'like duck typing, but it holds a copy of the value unless that is a pointer.',
      C: 'a `void *` and a table of functions, side by side.',
      'C++': 'like `std::any` with virtual methods; the table is in the interface and not in the object.',
    },
  },
  closure: {
    lesson: '10-closures',
    title: 'closures',
    comparison: {
      Python: 'as if every captured variable were declared `nonlocal`.',
      Java: 'a lambda would copy final values; a Go closure shares the variables, and can assign them.',
      JavaScript: 'the same: a closure shares the variables that it uses.',
      C: 'a function pointer, with a context that points to the variables that it uses.',
      'C++': 'like `[&]`, but the variables live as long as the closure does.',
    },
  },
  heap: {
    lesson: '11-stack-and-heap',
    title: 'stack and heap',
    comparison: {
      Python: 'every object is on the heap; Go puts there only what may outlive its function.',
      Java: '`new` means the heap; in Go the compiler chooses, by where the address goes.',
      JavaScript: 'objects are on the heap; Go puts there only what may outlive its function.',
      C: 'the address of a local would dangle; Go moves the variable to the heap.',
      'C++': '`new` does not mean the heap and locals never dangle: the compiler chooses.',
    },
  },
  linked: { lesson: '12-linked-structures', title: 'linked structures', comparison: pointers },
  channel: {
    lesson: '13-goroutines',
    title: 'goroutines and channels',
    comparison: {
      Python: 'like a `queue.Queue`, but a send copies the value.',
      Java: 'like a `BlockingQueue`, but a send copies the value.',
      JavaScript: 'like `postMessage`, but the copy is shallow, so pointers inside stay shared.',
      C: 'a pointer to a locked queue that copies values in and out.',
      'C++': 'a `shared_ptr` to a blocking queue that copies values in and out.',
    },
  },
  goroutine: { lesson: '13-goroutines', title: 'goroutines and channels' },
  allocation: { lesson: '15-allocations', title: 'allocations' },
  choosing: { lesson: '14-choosing', title: 'value or pointer', comparison: aggregates },
};

export function backgroundOf(topic: Topic): Background {
  return topics[topic];
}
