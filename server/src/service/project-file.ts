import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type ParseError,
} from 'jsonc-parser';
import * as v from 'valibot';
import { InputError } from '../workspace/errors';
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

  /** `readText` gives undefined for a file that does not exist. */
  constructor(private readonly readText: (path: string) => string | undefined) {}

  /** The project file wins over `base`, so that a team's editors agree with its CI. Throws InputError. */
  policyFor(path: string, base: Policy): Policy {
    const project = this.nearestAbove(path);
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

  private nearestAbove(path: string): Project | undefined {
    const slash = path.lastIndexOf('/');
    if (slash < 0) return undefined;
    const folder = path.slice(0, slash);
    if (!this.byFolder.has(folder)) {
      const candidate = `${folder}/${projectFileName}`;
      const text = this.readText(candidate);
      this.byFolder.set(
        folder,
        text === undefined ? this.nearestAbove(folder) : parseProject(candidate, text),
      );
    }
    return this.byFolder.get(folder);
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
