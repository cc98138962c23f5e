/** All that the analysis asks of a disk. Paths are absolute, with forward slashes. Links are followed. */
export interface FileSystem {
  /** Undefined when nothing can be reached there. */
  stat(path: string): FileStatus | undefined;
  /** Throws an error whose message is the cause alone, such as "permission denied". */
  readFile(path: string): Uint8Array;
  /** Throws as `readFile` does. */
  readDirectory(path: string): DirectoryEntry[];
  /** The path with links resolved, in the disk's own letter case. Undefined when it does not exist. */
  realPath(path: string): string | undefined;
  /** Whether the user may change the file. */
  isWritable(path: string): boolean;
}

export interface FileStatus {
  /** `other` is a device, a pipe or a socket. */
  readonly kind: 'file' | 'directory' | 'other';
  readonly size: number;
  /** Changes whenever the contents or the entries do. Undefined where that cannot be promised. */
  readonly stamp: string | undefined;
}

export interface DirectoryEntry {
  readonly name: string;
  /** `link` is a link to a directory. A link to anything else, or to nothing, is a `file`. */
  readonly kind: 'file' | 'directory' | 'link';
}
