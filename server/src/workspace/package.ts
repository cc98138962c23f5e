import type { MemoKey } from '../base/memo';
import type { Steps } from '../base/steps';
import type { SourceFile } from '../syntax/source';
import type { InputError } from './errors';

/**
 * The files of one package under one build target. Their declarations and imports may change within it. Any other change replaces
 * this object and those of its importers. Its memos last until a declaration changes in it, or in what it imports.
 */
export interface SourcePackage extends MemoKey {
  readonly name: string;
  /** As the compiler knows it: `net/http`. An external test package ends in `_test`. */
  readonly importPath: string;
  readonly directory: string;
  /** `workspace` is the user's own code, the only kind that a fix may edit. */
  readonly origin: 'workspace' | 'dependency' | 'standard';
  readonly target: BuildTarget;
  /** The files that an importer sees. */
  readonly files: readonly SourceFile[];
  /** Its own `_test.go` files, read on first use. Empty for a package that is only ever imported. */
  testFiles(): readonly SourceFile[];
  /** Whether code that is not analysed may have the word: an excluded file, assembly, or what is unread or left out. */
  unseenCodeMentions(word: string): boolean;
  /** Whether a file that this target excludes declares the name too, or a method of that name. */
  hasVariantOf(name: string): boolean;
  /** Undefined when it cannot be found, and for `C` and `unsafe`. */
  resolveImport(importPath: string): SourcePackage | undefined;
  /** The minor version of the language that the file is written in: 22 for Go 1.22. */
  goVersionOf(file: SourceFile): number;
  /** The minor version of the Go that would build it. Undefined when none is installed. */
  readonly compilerVersion: number | undefined;
  /** The user's packages that could refer to this one in a build for its target: itself, its tests and its importers. */
  dependents(): readonly SourcePackage[];
  /** All of the user's code that could refer to what one of its files declares, in any build. */
  usersOf(file: SourceFile): Users;
  usersInSteps(file: SourceFile): Steps<Users>;
  /** Those among the users that are in the file's own folder. */
  neighboursInSteps(file: SourceFile): Steps<readonly PackageFile[]>;
  /** All of the user's files, whether they could refer to it or not. */
  moduleInSteps(file: SourceFile): Steps<readonly PackageFile[]>;
  /** Any Go file of the workspace. Undefined if it cannot be read. */
  fileAt(path: string): SourceFile | undefined;
  /** The same for all the names that links give a file. */
  realPathOf(file: SourceFile): string;
  /** The listener is told, once, of each change to the declarations of the workspace's packages. */
  onRedeclaration(listener: (change: Redeclaration) => void): void;
}

export interface Redeclaration {
  /** The packages that may have other declarations now. */
  readonly edited: readonly SourcePackage[];
  /** Those, and all that have imported them, directly or not. */
  readonly reached: readonly SourcePackage[];
}

export interface Users {
  /** Each in a package whose target includes the declaring file too, if there is such a target. */
  readonly files: readonly PackageFile[];
  /** The same, but not with the declaring file first. Its neighbours mostly get this very array, until the next change. */
  readonly common: readonly PackageFile[];
  /** Those of `files` that have the name in their text. */
  mentioning(name: string): PackageFile[];
  /** Those of `files` that can name what one of them declares at package level. Asked again, it gives the same array. */
  near(declarer: SourceFile, isExported: boolean): readonly PackageFile[];
  /** Why a Go file that may have the word cannot be read, if there is one. */
  unreadableMentioning(word: string): InputError | undefined;
}

export interface BuildTarget {
  readonly goos: string;
  readonly goarch: string;
  readonly tags: readonly string[];
}

/** A file and the package that it is analysed in. */
export interface PackageFile {
  readonly pkg: SourcePackage;
  readonly file: SourceFile;
}
