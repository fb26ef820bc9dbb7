import { computed, signal } from '@preact/signals';
import { messageOf } from '../../core/input-error';
import { compareCode } from '../../core/protocol/report';
import { codeSourceOf, type CodeReading, type Material } from '../../core/report/material';
import type { Gateway } from '../gateway';
import type { DraftState } from './draft-state';
import type { FigureState } from './figure-state';

/** The comparison of the user's code, and with it all that the report is made from. */
export class CodeState {
  readonly source = computed(() =>
    codeSourceOf(this.report.draft.value, this.gallery.figures.value),
  );
  readonly reading = signal<CodeReading | null>(null);
  readonly comparing = signal(false);

  readonly material = computed((): Material => ({
    draft: this.report.draft.value,
    figures: this.gallery.figures.value,
    unreadable: this.gallery.unreadable.value,
    code: this.reading.value,
  }));

  private latest = 0;

  constructor(
    private readonly gateway: Gateway,
    private readonly report: DraftState,
    private readonly gallery: FigureState,
  ) {}

  /** Reads the code again. An answer that a later question has overtaken is dropped. */
  async refresh(): Promise<void> {
    const asked = ++this.latest;
    const source = this.source.peek();
    this.comparing.value = true;
    const failed = (error: unknown): CodeReading => ({ problem: messageOf(error) });
    const reading = source && (await this.gateway.call(compareCode, source).catch(failed));
    if (asked !== this.latest) return;
    this.reading.value = reading;
    this.comparing.value = false;
  }
}
