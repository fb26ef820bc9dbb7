import { computed, signal } from '@preact/signals';
import * as protocol from '../../core/protocol/capture';
import {
  arrangeCaptures,
  toEntries,
  type Capture,
  type CaptureFile,
} from '../../core/report/captures';
import type { Gateway } from '../gateway';
import type { DraftState } from './draft-state';

/** The captures on disk, in the order and with the captions that the draft gives them. */
export class CaptureState {
  private readonly files = signal<CaptureFile[]>([]);
  private readonly entries = computed(() => this.report.draft.value.captures);
  readonly captures = computed(() => arrangeCaptures(this.entries.value, this.files.value));
  readonly unreadable = signal<string[]>([]);
  /** What was deleted since the window opened, and from which place. The latest is last. */
  readonly deleted = signal<{ capture: Capture; index: number }[]>([]);
  /** The address of each picture that has been read, by its file's name. */
  readonly urls = signal<ReadonlyMap<string, string>>(new Map());

  constructor(
    private readonly gateway: Gateway,
    private readonly report: DraftState,
  ) {}

  /** The pictures themselves take memory, so they are read only for the view that shows them. */
  async refresh({ withPictures }: { withPictures: boolean }): Promise<void> {
    const listed = await this.gateway.call(protocol.listCaptures);
    const urls = new Map(this.urls.peek());
    for (const { file } of withPictures ? listed.files : []) {
      if (urls.has(file)) continue;
      const bytes = (await this.gateway.call(
        protocol.readCapture,
        file,
      )) as Uint8Array<ArrayBuffer>;
      urls.set(file, URL.createObjectURL(new Blob([bytes], { type: 'image/png' })));
    }
    if (withPictures) this.urls.value = urls;
    this.files.value = listed.files;
    this.unreadable.value = listed.unreadable;
  }

  change(index: number, change: Partial<Capture>): void {
    this.arrange(
      this.captures.value.map((one, at) => (at === index ? { ...one, ...change } : one)),
    );
  }

  move(from: number, to: number): void {
    const all = this.captures.value;
    const moved = all[from];
    if (moved && all[to]) this.arrange(all.toSpliced(from, 1).toSpliced(to, 0, moved));
  }

  async delete(capture: Capture, index: number): Promise<void> {
    await this.gateway.call(protocol.deleteCapture, capture.file);
    this.deleted.value = [...this.deleted.value, { capture, index }];
    this.files.value = this.files.value.filter(({ file }) => file !== capture.file);
  }

  async undoDelete(): Promise<void> {
    const last = this.deleted.value.at(-1);
    if (!last) return;
    await this.gateway.call(protocol.restoreCapture, last.capture.file);
    this.deleted.value = this.deleted.value.filter((item) => item !== last);
    this.arrange(this.captures.value.toSpliced(last.index, 0, last.capture));
    await this.refresh({ withPictures: true });
  }

  private arrange(all: Capture[]): void {
    this.report.edit({ captures: toEntries(all) });
  }
}
