import * as v from 'valibot';
import { ancestorsOf, joinPath, parentOf, resolvePath } from '../workspace/paths';
import type { FileStore } from '../workspace/store';
import { JsonFiles } from './json-file';
import { byteCountSchema, ruleLevelsSchema, type Policy } from './policy';

export const projectFileName = '.pointee.json';

/** Editors are asked to watch only such files. */
const baselineMessage = 'expected the path of a .json file';

const projectSchema = v.strictObject(
  {
    $schema: v.optional(v.string()),
    version: v.optional(v.number()),
    rules: v.optional(ruleLevelsSchema),
    largeCopyBytes: v.optional(byteCountSchema),
    baseline: v.optional(v.pipe(v.string(baselineMessage), v.endsWith('.json', baselineMessage))),
  },
  (issue) =>
    `unknown key ${issue.received}; the keys are "version", "rules", "largeCopyBytes" and "baseline"`,
);

/** Finds the project file that governs a Go file: the nearest one in its folder or above. */
export class ProjectFiles {
  private readonly files: JsonFiles<v.InferOutput<typeof projectSchema>>;

  constructor(private readonly store: FileStore) {
    this.files = new JsonFiles(store, projectSchema);
  }

  /**
   * The project file wins over `base`, so that a team's editors agree with its CI. Only a baseline that is
   * chosen for one run wins over it. Throws InputError.
   */
  policyFor(path: string, base: Policy): Policy {
    const projectPath = this.pathFor(path);
    const project = projectPath === undefined ? undefined : this.files.read(projectPath);
    if (projectPath === undefined || !project) return base;
    const baseline = project.baseline && resolvePath(parentOf(projectPath), project.baseline);
    return {
      hints: base.hints,
      rules: { ...base.rules, ...project.rules },
      largeCopyBytes: project.largeCopyBytes ?? base.largeCopyBytes,
      baseline: base.baseline ?? baseline,
    };
  }

  pathFor(path: string): string | undefined {
    return ancestorsOf(parentOf(path))
      .map((folder) => joinPath(folder, projectFileName))
      .find((candidate) => this.store.text(candidate) !== undefined);
  }
}
