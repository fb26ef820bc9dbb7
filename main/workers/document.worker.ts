/** Unlike the other workers this is a thread. `DocumentReader` starts it and watches it. */
import { parentPort } from 'node:worker_threads';
import { refusalOf } from '../archives/damage';
import type { DocumentAnswer, DocumentOrder } from '../documents/document';
import { readDocument } from '../documents/read-document';

// pdf.js reads ahead, and leaves some failures of that unheard. They must not end the next document.
process.on('unhandledRejection', () => undefined);

parentPort?.on('message', (order: DocumentOrder) => {
  const post = (answer: DocumentAnswer): void => parentPort?.postMessage(answer);
  readDocument(order).then(
    (content) => post({ content }),
    (error: unknown) => post({ refusal: refusalOf(order.path, error).message }),
  );
});
