/**
 * What library functions do, where their source rests on `reflect`, `unsafe` or the runtime, is costly to
 * read, or is only an interface's contract. Numbers are positions of arguments, the receiver being 0.
 * A listed function reads all that its arguments reach and keeps none of it, unless its entry says more.
 */
export interface Behaviour {
  /** It prints nothing, and does nothing but what is listed here. */
  readonly pure?: true;
  /** It never returns. */
  readonly ends?: true;
  /** It may wait for another goroutine. */
  readonly joins?: true;
  /** It goes on only once other code has done its part, which cannot be said of a lock or a sleep. */
  readonly awaits?: true;
  /** It panics if the pointer is nil. */
  readonly follows?: readonly number[];
  /** It follows the pointer, and changes what is there, building on the old value. */
  readonly updates?: readonly number[];
  /** It may change anything that the argument reaches. */
  readonly changes?: readonly number[];
  /** It overwrites the elements of the slice. */
  readonly refills?: readonly number[];
  readonly reorders?: readonly number[];
  /** It decodes into the argument, which must be a pointer; for a variadic one, into each. */
  readonly fills?: number;
  readonly fillsSlices?: true;
  /** It sets only the variable that it fills, and leaves alone what that referred to. */
  readonly replaces?: true;
  /** It hands its arguments to the method of this name of the first. */
  readonly forwards?: string;
  /** It calls the `String`, `Error` or marshalling methods of its arguments. */
  readonly formats?: true;
  /** Its result may hold the arguments that are errors. */
  readonly wraps?: true;
  readonly keeps?: readonly number[];
  /** It passes the argument to code of which nothing is known. */
  readonly exposes?: readonly number[];
  /** It calls the func value before it returns. */
  readonly calls?: readonly number[];
  /** It calls the func value in a new goroutine. */
  readonly spawns?: readonly number[];
  /** Slices that were taken from the argument's buffer are overwritten from now on. */
  readonly recycles?: number;
  /** It puts the argument in a pool, from which other code may take it at once. */
  readonly releases?: number;
  /** The result is an iterator over parts of the argument. */
  readonly yields?: number;
  /** The result is a view of the receiver's buffer, valid until that is recycled. */
  readonly view?: true;
  /** Each slice among the results is the argument, or a part of it. */
  readonly returns?: number;
  /** The result is a new slice of parts of the argument. */
  readonly splits?: number;
  /** The result is a new slice or map with the argument's elements. */
  readonly clones?: number;
  /** The result is a new map or pointer, which shares nothing with the arguments. */
  readonly fresh?: true;
  /** The resulting slice, or each that it splits off, has no room to spare. */
  readonly full?: true;
  /** The result is never nil. */
  readonly set?: true;
  /** It looks at the dynamic type of the argument. */
  readonly inspects?: readonly number[];
  /** It compares the interface with nil, and would take a nil pointer inside for a value. */
  readonly compares?: readonly number[];
  readonly flag?: 'defines' | 'parses';
  readonly subtest?: 'runs' | 'detaches';
}

export interface PackageFacts {
  /** Its source would mislead, or tell nothing: to other packages, its unlisted functions are unknown. */
  readonly opaque?: true;
  /** Its functions only compute, when they are given no references. */
  readonly pure?: true;
  /** It talks to the runtime or the outside world, so a trace does not run its source. */
  readonly doesIo?: boolean;
  /** Its functions wait for other goroutines, or write through pointers that they were given earlier. */
  readonly writesIndirectly?: true;
}

export interface TypeFacts {
  /** It must not be copied once it has been used. A `builder` is safe to copy until it is first written. */
  readonly noCopy?: 'lock' | 'builder';
  /** It holds pointers, but never writes through them. */
  readonly immutable?: true;
  /** It reads as one value, but keeps its contents in a slice that a copy shares and its methods reuse. */
  readonly sharesStorage?: 'number' | 'buffer';
}

/**
 * What a function is for. `allocates`: its result is a new pointer. `unwraps`: it takes a pointer to a plain
 * number, string or bool. `searches`: it looks for its second argument in its first, with `==`. `prints`: it shows its
 * arguments to a person. `dumps`: so it does, following pointers.
 * `decodes`: it fills its second argument, and keeps there what the input leaves out. `makesDecoder`: so does the
 * `Decode` of its result. `streams`: its result goes on reading from an argument.
 */
export type Purpose =
  'allocates' | 'unwraps' | 'searches' | 'decodes' | 'makesDecoder' | 'streams' | 'prints' | 'dumps';

/**
 * How a function changes the slice that is its first argument, which its result then has to replace. One that
 * `removes` always works in place, and one that `inserts` does where there is room. A `capacity` moves no element.
 */
export type Resizing = 'removes' | 'inserts' | 'capacity';

/**
 * What a function does to its receiver when several goroutines call it. `safe`: it guards itself. The others do not,
 * and only read the receiver or change it.
 */
export type ConcurrentUse = 'safe' | 'reads' | 'changes';

export interface LibraryTable {
  readonly packages: Readonly<Record<string, PackageFacts>>;
  /** The functions and variables whose source a trace runs all the same, in a package that `doesIo`. */
  readonly computes: Readonly<Record<string, boolean>>;
  readonly types: Readonly<Record<string, TypeFacts>>;
  readonly functions: Readonly<Record<string, Behaviour>>;
  readonly resizing: Readonly<Record<string, Resizing>>;
  /** Whether it leaves alone all that its arguments reach. A trace asks this of calls that it does not run. */
  readonly readOnly: Readonly<Record<string, boolean>>;
  /** These only read their other arguments, unless `functions` says more. */
  readonly concurrentUse: Readonly<Record<string, ConcurrentUse | undefined>>;
  /** These go by the name alone, so they also serve for a dependency that is not downloaded. */
  readonly purposes: Readonly<Record<string, Purpose>>;
}
