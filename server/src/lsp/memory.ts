import * as v from 'valibot';
import { type CancellationToken, ErrorCodes, ResponseError } from 'vscode-languageserver/node';
import type { Steps } from '../base/steps';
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
import type { LongRequests } from './long-requests';
import type { Session } from './session';

const progressSchema = v.object({ workDoneToken: v.union([v.string(), v.number()]) });

type Pace = <Result>(start: () => Steps<Result>) => Promise<Result>;

/** The memory panel's requests, which protocol/memory.ts describes. Gives a way to drop the trace that they keep. */
export function registerMemoryRequests({ connection, service }: Session, requests: LongRequests): () => void {
  let views: MemoryViews | undefined;
  const dropTrace = (): void => views?.release();

  function paceFor(params: unknown, token: CancellationToken): Pace {
    const workDoneToken = v.is(progressSchema, params) ? params.workDoneToken : undefined;
    return (start) => requests.run(start, token, { workDoneToken });
  }

  const serve = <Request, Result>(
    method: string,
    schema: v.GenericSchema<Request>,
    answer: (views: MemoryViews, request: Request, paced: Pace) => Result | Promise<Result>,
  ): void => {
    connection.onRequest<Answer<Result>, never>(
      method,
      async (params: unknown, token): Promise<Answer<Result>> => {
        const parsed = v.safeParse(schema, params);
        if (!parsed.success) throw new ResponseError(ErrorCodes.InvalidParams, v.summarize(parsed.issues));
        // Loaded here, so that the server starts without the tracer.
        const { MemoryViews } = await import('../panel/answers');
        views ??= new MemoryViews(service);
        try {
          return { result: await answer(views, parsed.output, paceFor(params, token)) };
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

  serve(memoryMethods.view, viewRequestSchema, (views, request, paced) => paced(() => views.view(request)));
  serve(memoryMethods.export, exportRequestSchema, async (views, request, paced) => {
    if (request.format !== 'html') return paced(() => views.export(request));
    const { record } = await import('../panel/answers');
    const { name, text } = await paced(() => record(service, request.standpoint, false));
    return htmlOf(readPlayerPage(), name, text);
  });
  serve(memoryMethods.overview, overviewRequestSchema, async (_views, request, paced) => {
    const { overviewFor } = await import('../panel/answers');
    return paced(() => overviewFor(service, request));
  });
  serve(memoryMethods.starts, startsRequestSchema, (views, request, paced) =>
    paced(() => views.starts(request)),
  );
  serve(memoryMethods.demonstrate, warningSchema, async (_views, warning, paced) => {
    const { demonstrate } = await import('../panel/answers');
    return paced(() => demonstrate(service, warning));
  });
  connection.onNotification(memoryMethods.release, dropTrace);
  return dropTrace;
}

/** The path that stands for a document which is no file would mean nothing to the user. */
function problemText({ message }: InputError): string {
  return mentionsUnsavedPath(message)
    ? 'This code is in no file that is open, so it cannot be drawn.'
    : message;
}
