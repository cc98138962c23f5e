import * as v from 'valibot';
import { type CancellationToken, ErrorCodes, ResponseError } from 'vscode-languageserver/node';
import { htmlOf } from '../diagram/html';
import { readPlayerPage } from '../host/player-page';
import type { MemoryViews } from '../panel/views';
import {
  type Answer,
  exportRequestSchema,
  memoryMethods,
  startsRequestSchema,
  viewRequestSchema,
  warningSchema,
} from '../protocol/memory';
import { overviewRequestSchema } from '../protocol/overview';
import { mentionsUnsavedPath } from '../protocol/uris';
import { InputError } from '../workspace/errors';
import type { Diagnostics } from './diagnostics';
import type { Session } from './session';

/** The memory panel's requests, which protocol/memory.ts describes. */
export function registerMemoryRequests(
  { connection, service, pacer }: Session,
  diagnostics: Diagnostics,
): void {
  let views: MemoryViews | undefined;

  const serve = <Request, Result>(
    method: string,
    schema: v.GenericSchema<Request>,
    answer: (views: MemoryViews, request: Request, token: CancellationToken) => Result | Promise<Result>,
  ): void => {
    connection.onRequest<Answer<Result>, never>(
      method,
      async (params: unknown, token): Promise<Answer<Result>> => {
        const parsed = v.safeParse(schema, params);
        if (!parsed.success) throw new ResponseError(ErrorCodes.InvalidParams, v.summarize(parsed.issues));
        // Loaded here, so that the server starts without the tracer.
        const { MemoryViews } = await import('../panel/views');
        views ??= new MemoryViews(service);
        try {
          return { result: await answer(views, parsed.output, token) };
        } catch (error) {
          if (error instanceof ResponseError) throw error;
          if (error instanceof InputError) return { problem: problemText(error) };
          connection.console.error(
            `${method} failed: ${error instanceof Error ? error.stack : String(error)}`,
          );
          return { problem: 'Pointee failed on this function; the Output view has the cause.' };
        }
      },
    );
  };

  /** It gives way to other requests, and starts again after an edit. */
  const paced = <Result>(start: () => Generator<void, Result>, token: CancellationToken): Promise<Result> =>
    diagnostics.persist(token, async (isStale) => {
      let result: Result | undefined;
      const steps = (function* () {
        result = yield* start();
      })();
      await pacer.finish(steps, isStale);
      return result;
    });

  serve(memoryMethods.view, viewRequestSchema, (views, request) => views.view(request));
  serve(memoryMethods.export, exportRequestSchema, async (views, request, token) => {
    if (request.format !== 'html') return views.export(request);
    const { record } = await import('../panel/recording');
    const { name, text } = await paced(() => record(service, request.standpoint, false), token);
    return htmlOf(readPlayerPage(), name, text);
  });
  serve(memoryMethods.overview, overviewRequestSchema, async (_views, request) => {
    const { overviewFor } = await import('../panel/overview');
    return overviewFor(service, request);
  });
  serve(memoryMethods.starts, startsRequestSchema, (views, request) => views.starts(request));
  serve(memoryMethods.demonstrate, warningSchema, async (_views, warning, token) => {
    const { demonstrate } = await import('../panel/demonstration');
    return paced(() => demonstrate(service, warning), token);
  });
  connection.onNotification(memoryMethods.release, () => views?.release());
}

/** The path that stands for a document which is no file would mean nothing to the user. */
function problemText({ message }: InputError): string {
  return mentionsUnsavedPath(message)
    ? 'This code is in no file that is open, so it cannot be drawn.'
    : message;
}
