import { clipboard, nativeImage, shell } from 'electron';
import * as z from 'zod';
import { InputError } from '../../core/input-error';
import { captureWindow, copyCapture, revealCapture } from '../../core/protocol/capture';
import { writeAtomically } from '../files/write';
import { dataHome } from '../paths';
import { handle } from './gateway';
import { nothing } from './schemas';
import { mainWindow } from './window';

const nameSchema = z.string().regex(/^[\w-]+\.png$/);

export function serveCapture(): void {
  handle(captureWindow, nothing, async () => {
    const image = await mainWindow().webContents.capturePage();
    if (image.isEmpty()) throw new InputError('The window gave no picture. Show it and try again.');
    const name = `capture-${new Date().toISOString().replace(/[:.]/g, '-')}.png`;
    await writeAtomically(dataHome('captures', name), image.toPNG());
    return name;
  });
  handle(copyCapture, nameSchema, (name) => {
    clipboard.writeImage(nativeImage.createFromPath(dataHome('captures', name)));
  });
  handle(revealCapture, nameSchema, (name) => shell.showItemInFolder(dataHome('captures', name)));
}
