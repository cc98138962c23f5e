import type { Finding } from '../rules/finding';
import type { Declaration, SourceFile } from '../syntax/source';

interface Entry {
  readonly text: string;
  readonly findings: readonly Finding[];
  /** What the findings said, and the code that they pointed at. */
  readonly gist: string;
}

/**
 * The last known findings of each declaration of an open file. Their nodes move with the text, so those that an
 * edit has spared can stay on show until their turn comes.
 */
export class ShownFindings {
  private entries = new Map<Declaration, Entry>();

  /** `declarations` are those that the file was opened with, and so do not count as edited. */
  constructor(declarations: readonly Declaration[]) {
    for (const declaration of declarations) this.set(declaration, []);
  }

  all(): Finding[] {
    return [...this.entries.values()].flatMap(({ findings }) => findings);
  }

  /** Forgets the declarations that have gone. Until those that it gives are `set`, a finding may be misplaced or missing. */
  catchUpWith({ declarations }: SourceFile): Declaration[] {
    const before = this.entries;
    this.entries = new Map();
    return declarations.filter((declaration) => {
      const entry = before.get(declaration);
      if (!entry) return true;
      this.entries.set(declaration, entry);
      return entry.text !== textOf(declaration) || entry.gist !== gistOf(entry.findings);
    });
  }

  /** Gives whether the findings are news. */
  set(declaration: Declaration, findings: readonly Finding[]): boolean {
    const before = this.entries.get(declaration)?.gist ?? '';
    const gist = gistOf(findings);
    this.entries.set(declaration, { text: textOf(declaration), findings, gist });
    return gist !== before;
  }
}

function textOf({ file, start, end }: Declaration): string {
  return file.text.slice(start, end);
}

function gistOf(findings: readonly Finding[]): string {
  return findings
    .flatMap((finding) => [finding, ...finding.related])
    .map(({ file, node, message }) => `${message} ${file.text.slice(node.start, node.end)}`)
    .join('\n');
}
