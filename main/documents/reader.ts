import { Worker } from 'node:worker_threads';
import { InputError } from '../../core/input-error';
import { MB } from '../archives/allowance';
import { sizeText } from '../files/read';
import { packagePath } from '../paths';
import type { DocumentAnswer, DocumentContent, DocumentOrder } from './document';

export interface ReaderOptions {
  /** For one document. */
  seconds?: number;
  memoryBytes?: number;
  workerFile?: string;
}

const LOOKS_PER_SECOND = 50;

/**
 * Reads other people's PDF and DOCX files in a thread, which is ended if one of them takes too much
 * time or memory. It is watched from the caller's thread, so do not block that during a `read`.
 */
export class DocumentReader {
  private readonly options: Required<ReaderOptions>;
  private thread: Worker | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private closings = 0;

  constructor({
    seconds = 30,
    memoryBytes = 384 * MB,
    workerFile = packagePath('dist', 'document.worker.js'),
  }: ReaderOptions = {}) {
    this.options = { seconds, memoryBytes, workerFile };
  }

  /** `pages` is empty beside a proof, unless `text` is set. Calls are served one after the other. */
  read(path: string, { text = false } = {}): Promise<DocumentContent> {
    const { closings } = this;
    const reading = this.queue.then(() => {
      if (closings !== this.closings) throw new InputError(`${path} was not read.`);
      return this.readNow({ path, text });
    });
    this.queue = reading.catch(() => undefined);
    return reading;
  }

  /** Reads that are not finished are rejected. A later one starts a new thread. */
  async close(): Promise<void> {
    this.closings++;
    await this.endThread();
  }

  private async readNow(order: DocumentOrder): Promise<DocumentContent> {
    const before = memoryOfOtherThreads();
    const answer = await this.ask(order, before).catch(async (error: unknown) => {
      await this.endThread();
      throw error;
    });
    // What a large document leaves behind would otherwise come on top of the next one's share.
    if (memoryOfOtherThreads() - before > this.options.memoryBytes / 3) await this.endThread();
    if ('refusal' in answer) throw new InputError(answer.refusal);
    return answer.content;
  }

  private ask(order: DocumentOrder, memoryBefore: number): Promise<DocumentAnswer> {
    const { seconds, memoryBytes } = this.options;
    const thread = (this.thread ??= this.startThread());
    let stopWatching: (() => void) | undefined;
    return new Promise<DocumentAnswer>((resolve, reject) => {
      const refuse = (why: string): void => reject(new InputError(`${order.path} ${why}.`));
      const onMemory = (): void =>
        refuse(`is too large: reading it takes over ${sizeText(memoryBytes)} of memory`);
      const onError = (error: NodeJS.ErrnoException): void =>
        error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? onMemory() : reject(error);
      const onExit = (): void => refuse('was not read');
      // Looks are counted, so that a computer that sleeps does not use up the limit.
      let looks = 0;
      const watch = setInterval(() => {
        if (memoryOfOtherThreads() - memoryBefore > memoryBytes) onMemory();
        if (++looks > seconds * LOOKS_PER_SECOND) refuse(`takes over ${seconds} s to read`);
      }, 1000 / LOOKS_PER_SECOND);
      stopWatching = () => {
        clearInterval(watch);
        thread.off('message', resolve).off('error', onError).off('exit', onExit).unref();
      };
      thread.on('message', resolve).on('error', onError).on('exit', onExit).postMessage(order);
    }).finally(() => stopWatching?.());
  }

  private startThread(): Worker {
    const thread = new Worker(this.options.workerFile, { execArgv: [] });
    const forget = (): void => void (this.thread === thread && (this.thread = undefined));
    return thread.on('error', forget).on('exit', forget);
  }

  private async endThread(): Promise<void> {
    const { thread } = this;
    this.thread = undefined;
    await thread?.terminate();
  }
}

/** A thread's own `resourceLimits` leave out buffers, which is where inflated bytes go. */
function memoryOfOtherThreads(): number {
  const { rss, heapTotal, external } = process.memoryUsage();
  return rss - heapTotal - external;
}
