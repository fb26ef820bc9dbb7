import {
  addCapture,
  copyCapture,
  photographWindow,
  revealCapture,
} from '../../core/protocol/capture';
import { HISTORY_TOPIC } from '../../core/run/history';
import { count } from '../../core/text/plural';
import { call } from '../gateway';
import { refreshCaptures } from '../report/capture-state';
import { followCapture } from '../report/chosen-run';
import { draftOpened } from '../report/draft-state';
import { announce, message } from '../state/messages';
import { shown } from '../state/shown';
import { view } from '../state/view';
import { picturesOfRun, type Picture } from './run-pictures';
import { stampedPicture } from './stamped-picture';

/** A pane that was hidden is laid out, told its size, resized and drawn in a frame each. */
const FRAMES_TO_REDRAW = 4;

export async function captureWindow(): Promise<void> {
  await save([{ subject: 'The window', png: await photograph() }]);
}

export async function capturePane(name: 'console' | 'timeline'): Promise<void> {
  if (view.peek() !== 'run') {
    view.value = 'run';
    await frames(FRAMES_TO_REDRAW);
  }
  const photo = (await photograph()) as Uint8Array<ArrayBuffer>;
  const pane = document.querySelector(`.pane-${name}`)?.getBoundingClientRect();
  if (!pane) throw new Error(`The ${name} is not on screen.`);
  const image = await createImageBitmap(new Blob([photo]));
  const scale = image.width / innerWidth;
  // Whole pixels are copied one to one, so that the text stays sharp.
  const pixels = (length: number): number => Math.round(length * scale);
  const png = await stampedPicture(pane, scale, (pen) => {
    const [width, height] = [pixels(pane.width), pixels(pane.height)];
    const top = Math.round(pen.getTransform().f);
    pen.resetTransform();
    pen.drawImage(image, pixels(pane.x), pixels(pane.y), width, height, 0, top, width, height);
  });
  image.close();
  await save([{ subject: `The ${name}`, png }]);
}

export async function captureWholeRun(): Promise<void> {
  const recording = shown.peek();
  if (!recording) throw new Error('The machine has not started yet.');
  const dropped = recording.notices.get(HISTORY_TOPIC);
  if (dropped) throw new Error(`${dropped} Restart and run less.`);
  await save(picturesOfRun(recording));
}

async function photograph(): Promise<Uint8Array> {
  // The last capture's message must not be in this one.
  message.value = null;
  await frames(2);
  return call(photographWindow);
}

async function frames(number: number): Promise<void> {
  for (let frame = 0; frame < number; frame++) await new Promise(requestAnimationFrame);
}

async function save(pictures: Picture[] | AsyncIterable<Picture>): Promise<void> {
  const recording = shown.peek();
  const files: string[] = [];
  for await (const picture of pictures) {
    files.push(await call(addCapture, { ...picture, source: recording?.source ?? null }));
  }
  await draftOpened;
  followCapture(recording);
  if (view.peek() === 'report') await refreshCaptures();

  const [first = ''] = files;
  const copy = {
    label: 'Copy',
    run: () => call(copyCapture, first).then(() => announce('Copied.')),
  };
  const reveal = { label: 'Show in folder', run: () => call(revealCapture, first) };
  if (files.length === 1) announce('The picture is saved, and is in the report.', copy, reveal);
  else announce(`${count(files.length, 'picture')} are saved, and are in the report.`, reveal);
}
