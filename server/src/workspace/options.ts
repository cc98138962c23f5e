import type { BuildTarget } from './package';

export interface WorkspaceOptions {
  readonly target: BuildTarget;
  /** Undefined when Go is not installed. */
  readonly goroot?: string | undefined;
  readonly moduleCache?: string | undefined;
  /** Where the commands of golang.org/dl keep the releases that they download. */
  readonly sdkFolder?: string | undefined;
  /** Sentences on settings that could not be followed. */
  readonly problems?: readonly string[] | undefined;
  /** The folders that the user has open. Callers in their other modules are found too. */
  readonly roots?: readonly string[] | undefined;
  /** Go's variables, as `go env` would print them: CGO_ENABLED, GOEXPERIMENT, GOWORK, GOAMD64 and so on. */
  readonly environment?: GoEnvironment | undefined;
}

export type GoEnvironment = Readonly<Record<string, string | undefined>>;
