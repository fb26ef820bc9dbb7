import { policySummary } from '../../core/lab/presets';
import { jobsOf } from '../../core/metrics/jobs';
import {
  addCapture,
  copyCapture,
  photographWindow,
  revealCapture,
} from '../../core/protocol/capture';
import { HISTORY_TOPIC } from '../../core/run/history';
import { count } from '../../core/text/plural';
import type { Run } from '../model/run';
import type { Models } from '../models';
import { picturesOfRun, type Picture } from './run-pictures';
import { stampedPicture, type StampText } from './stamped-picture';

/** A pane that was hidden is laid out, told its size, resized and drawn in a frame each. */
const FRAMES_TO_REDRAW = 4;

/** Takes stamped pictures for the report. */
export class Camera {
  constructor(private readonly models: Models) {}

  /** As a request, so that the picture, its stamp and its label are all of one run. */
  capture(what: 'window' | 'console' | 'timeline' | 'whole run'): Promise<void> {
    const { requests, stage } = this.models;
    return requests.ask({ follows: true, keepsScreen: true }, async () => {
      const run = stage.shown.peek();
      if (what === 'whole run') return this.save(this.wholeRun(run), run);
      const png = await (what === 'window' ? this.photograph() : this.pane(what));
      await this.save([{ subject: `The ${what}`, png }], run);
    });
  }

  private get stamp(): StampText {
    const { desktop, judge } = this.models;
    return { username: desktop.username, source: judge.stamp.peek() };
  }

  private wholeRun(run: Run | null): AsyncIterable<Picture> {
    if (!run) throw new Error('No kernel is running, so there is no run to capture.');
    const dropped = run.recording.notices.get(HISTORY_TOPIC);
    if (dropped) throw new Error(`${dropped} Restart and run less.`);
    return picturesOfRun(run.recording, this.stamp);
  }

  private async pane(name: string): Promise<Uint8Array> {
    const { navigation } = this.models;
    navigation.show('run');
    const photo = (await this.photograph()) as Uint8Array<ArrayBuffer>;
    const pane = document.querySelector(`.pane-${name}`)?.getBoundingClientRect();
    if (!pane?.width) throw new Error(`The ${name} is not on screen.`);
    const image = await createImageBitmap(new Blob([photo]));
    const scale = image.width / innerWidth;
    // Whole pixels are copied one to one, so that the text stays sharp.
    const pixels = (length: number): number => Math.round(length * scale);
    const png = await stampedPicture(this.stamp, pane, scale, (pen) => {
      const [width, height] = [pixels(pane.width), pixels(pane.height)];
      const top = Math.round(pen.getTransform().f);
      pen.resetTransform();
      pen.drawImage(image, pixels(pane.x), pixels(pane.y), width, height, 0, top, width, height);
    });
    image.close();
    return png;
  }

  /** Messages and advice are left out. They keep their room, so that nothing moves. */
  private async photograph(): Promise<Uint8Array> {
    document.body.classList.add('capturing');
    try {
      await this.models.machine.consoleCaughtUp();
      await frames(FRAMES_TO_REDRAW);
      return await this.models.gateway.call(photographWindow);
    } finally {
      document.body.classList.remove('capturing');
    }
  }

  private async save(pictures: Picture[] | AsyncIterable<Picture>, run: Run | null): Promise<void> {
    const { gateway, messages, navigation, stage, report, gallery, chosenRun } = this.models;
    const files: string[] = [];
    const label = {
      source: run?.head.source ?? null,
      showsRun:
        run !== null && (jobsOf(run.recording).length > 0 || run.recording.failure !== null),
      policy: run ? policySummary(run.head.policy) : undefined,
    };
    for await (const picture of pictures) {
      files.push(await gateway.call(addCapture, { ...picture, ...label }));
    }
    await report.opened;
    if (run) chosenRun.followCapture(run);
    await gallery.refresh({ withPictures: navigation.view.peek() === 'report' });

    const [first = ''] = files;
    const copy = {
      label: 'Copy',
      run: () => gateway.call(copyCapture, first).then(() => messages.announce('Copied.')),
    };
    const reveal = { label: 'Show in folder', run: () => gateway.call(revealCapture, first) };
    const caution = run && chosenRun.isOthers(run) ? ' That is not your kernel.' : '';
    const isOne = files.length === 1;
    const saved = isOne
      ? 'The picture is saved, and is in the report.'
      : `${count(files.length, 'picture')} are saved, and are in the report.`;
    const holds = (): boolean => !caution || stage.shown.value === run;
    messages.announceWhile(holds, saved + caution, ...(isOne ? [copy] : []), reveal);
  }
}

async function frames(number: number): Promise<void> {
  for (let frame = 0; frame < number; frame++) await new Promise(requestAnimationFrame);
}
