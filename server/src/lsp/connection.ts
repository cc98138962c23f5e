import {
  createConnection,
  ErrorCodes,
  Message,
  ResponseError,
  type Connection,
} from 'vscode-languageserver/node';
import type { Pacer } from './pacer';

/** The library answers a request only through a handler, so a late one is renamed to reach this one's. */
const afterShutdownMethod = '$/pointee/afterShutdown';

/** Connects on standard input and output. The pacer hears of a message as it arrives, and once it is handled. */
export function connect(pacer: Pacer, beforeEachMessage: () => void): Connection {
  let isShutDown = false;

  /** After `shutdown` the protocol has requests refused, and every notification but `exit` dropped. */
  function admitted(message: Message): Message | undefined {
    if (Message.isRequest(message)) {
      const request = isShutDown ? { ...message, method: afterShutdownMethod } : message;
      isShutDown ||= message.method === 'shutdown';
      return request;
    }
    return isShutDown && Message.isNotification(message) && message.method !== 'exit' ? undefined : message;
  }

  process.stdin.on('data', () => pacer.noteMessage());
  const connection = createConnection(process.stdin, process.stdout, {
    messageStrategy: {
      handleMessage(received, handle) {
        const message = admitted(received);
        if (!isShutDown) beforeEachMessage();
        const handled = message && handle(message);
        pacer.noteMessage();
        return handled;
      },
    },
  });
  connection.onRequest(
    afterShutdownMethod,
    () => new ResponseError(ErrorCodes.InvalidRequest, 'The server has been shut down.'),
  );
  return connection;
}
