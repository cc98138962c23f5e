import { describeVariables } from '../explain/variables';
import type { Service } from '../service/service';
import type { FileReport } from './file-report';
import { locationOf } from './locations';

export function explainFile(service: Service, path: string): FileReport {
  const at = service.workspace.file(path);
  const variables = describeVariables(service.cache, at).map(
    ({ ident, name, type, kind, size, storage, newBytes }) => ({
      ...locationOf(at.file, ident.start),
      name,
      type,
      kind,
      size: size ?? null,
      storage,
      ...(newBytes && { newBytes }),
    }),
  );
  return { variables };
}
