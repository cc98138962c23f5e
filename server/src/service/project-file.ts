import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type ParseError,
} from 'jsonc-parser';
import * as v from 'valibot';
import { InputError } from '../workspace/errors';
import type { FileSystem } from '../workspace/file-system';
import { remember } from '../workspace/memo';
import { joinPath, parentOf } from '../workspace/paths';
import { readText, withoutMark } from '../workspace/read';
import { byteCountSchema, ruleLevelsSchema, type Policy } from './policy';

export const projectFileName = '.pointee.json';

const versionSchema = v.looseObject(
  { version: v.literal(1, (issue) => `this Pointee reads version 1 of this file, not ${issue.received}`) },
  'expected an object with "version": 1',
);

const projectSchema = v.strictObject(
  {
    $schema: v.optional(v.string()),
    version: v.number(),
    rules: v.optional(ruleLevelsSchema),
    largeCopyBytes: v.optional(byteCountSchema),
  },
  (issue) => `unknown key ${issue.received}; the keys are "version", "rules" and "largeCopyBytes"`,
);

type Project = v.InferOutput<typeof projectSchema>;

/** Finds the project file that governs a Go file: the nearest one in its folder or above. */
export class ProjectFiles {
  private readonly byFolder = new Map<string, Project | undefined>();

  constructor(private readonly fs: FileSystem) {}

  /** The project file wins over `base`, so that a team's editors agree with its CI. Throws InputError. */
  policyFor(path: string, base: Policy): Policy {
    const project = this.nearestTo(parentOf(path));
    if (!project) return base;
    return {
      hints: base.hints,
      rules: { ...base.rules, ...project.rules },
      largeCopyBytes: project.largeCopyBytes ?? base.largeCopyBytes,
    };
  }

  forget(): void {
    this.byFolder.clear();
  }

  private nearestTo(folder: string): Project | undefined {
    return remember(this.byFolder, folder, () => {
      const path = joinPath(folder, projectFileName);
      if (this.fs.stat(path)) return parseProject(path, withoutMark(readText(this.fs, path)));
      return parentOf(folder) === folder ? undefined : this.nearestTo(parentOf(folder));
    });
  }
}

function parseProject(path: string, text: string): Project {
  const errorAt = (offset: number, message: string): InputError =>
    new InputError(`${path}:${text.slice(0, offset).split('\n').length}: ${message}`);

  const syntaxErrors: ParseError[] = [];
  const tree = parseTree(text, syntaxErrors, { allowTrailingComma: true });
  const [syntaxError] = syntaxErrors;
  if (syntaxError) throw errorAt(syntaxError.offset, `not valid JSON: ${describe(syntaxError)}`);

  const validate = <Schema extends v.GenericSchema>(schema: Schema): v.InferOutput<Schema> => {
    const result = v.safeParse(schema, tree && getNodeValue(tree));
    if (result.success) return result.output;
    const [issue] = result.issues;
    const location = issue.path?.map((step) => String(step.key)) ?? [];
    throw errorAt((tree && findNodeAtLocation(tree, location)?.offset) ?? 0, issue.message);
  };
  // A later version may have other keys, and then the version is the cause to name.
  validate(versionSchema);
  return validate(projectSchema);
}

/** `CommaExpected` becomes "comma expected". */
function describe({ error }: ParseError): string {
  return printParseErrorCode(error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
}
