// The life of a request: it is refused outside of a session, and ends early once it is stale.

import { setMaxListeners } from 'node:events';
import * as lsp from 'vscode-languageserver';
import type { Document } from './documents.ts';

export class Requests {
  state: 'new' | 'serving' | 'shut down' = 'new';
  client: lsp.ClientCapabilities = {};
  private readonly running = new Map<AbortController, Document | undefined>();

  /** `signal` is aborted when the request ends, however it does. */
  async run<Result>(
    document: Document | undefined,
    token: lsp.CancellationToken,
    work: (signal: AbortSignal) => Result | Promise<Result>,
  ): Promise<Result> {
    if (this.state === 'new') {
      throw new lsp.ResponseError(lsp.ErrorCodes.ServerNotInitialized, 'send `initialize` first');
    }
    if (this.state === 'shut down') {
      throw new lsp.ResponseError(lsp.ErrorCodes.InvalidRequest, 'the server has been shut down');
    }
    const controller = new AbortController();
    // A request may go to any number of projects.
    setMaxListeners(0, controller.signal);
    const cancel = () =>
      controller.abort(new lsp.ResponseError(lsp.LSPErrorCodes.RequestCancelled, 'cancelled'));
    if (token.isCancellationRequested) cancel();
    const subscription = token.onCancellationRequested(cancel);
    this.running.set(controller, document);
    try {
      controller.signal.throwIfAborted();
      return await work(controller.signal);
    } finally {
      this.running.delete(controller);
      subscription.dispose();
      controller.abort('done');
    }
  }

  /** Ends the requests about a document, whose positions no longer hold. */
  outdate(document: Document): void {
    for (const [controller, subject] of this.running) {
      if (subject !== document) continue;
      controller.abort(
        new lsp.ResponseError(lsp.LSPErrorCodes.ContentModified, 'the text has changed'),
      );
    }
  }
}
