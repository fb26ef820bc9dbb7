import { signal } from '@preact/signals';
import { exportDraft, exportProgress, revealExport } from '../../core/protocol/report';
import type { ExportStep, Format } from '../../core/report/exporting';
import type { Gateway } from '../gateway';
import type { Messages } from '../model/messages';
import type { ChosenRun } from './chosen-run';

/** Exports the report, one file at a time. */
export class Exporter {
  readonly step = signal<ExportStep | null>(null);
  private isExporting = false;

  constructor(
    private readonly gateway: Gateway,
    private readonly messages: Messages,
    private readonly chosenRun: ChosenRun,
  ) {
    // Progress can arrive after the reply, and would then stay for good.
    gateway.listen(exportProgress, (step) => {
      if (this.isExporting) this.step.value = step;
    });
  }

  async exportAs(format: Format): Promise<void> {
    if (this.isExporting) return;
    this.isExporting = true;
    try {
      this.chosenRun.catchUp();
      const path = await this.gateway.call(exportDraft, format);
      const reveal = { label: 'Show in folder', run: () => this.gateway.call(revealExport) };
      if (path) this.messages.announce(`Exported to ${path}.`, reveal);
    } finally {
      this.isExporting = false;
      this.step.value = null;
    }
  }
}
