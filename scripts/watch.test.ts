import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Plugin } from 'esbuild';
import { expect, it, vi } from 'vitest';
import { inScratchFolder } from './script';
import { watchBundle } from './watch';

it('tells of each change, and keeps the last good bundle through an error', () =>
  inScratchFolder(async (folder) => {
    const [source, outfile] = [join(folder, 'source.ts'), join(folder, 'dist', 'bundle.js')];
    const [onChange, onEnd] = [vi.fn(), vi.fn()];
    const counter: Plugin = { name: 'count', setup: (build) => build.onEnd(() => void onEnd()) };
    const nextBuild = async () => {
      await vi.waitFor(() => expect(onEnd).toHaveBeenCalled(), { timeout: 30_000 });
      onEnd.mockClear();
    };
    const edit = (text: string) => (writeFileSync(source, text), nextBuild());
    const bundle = () => readFileSync(outfile, 'utf8');

    writeFileSync(source, 'alert(');
    const { built, stop } = await watchBundle(
      { entryPoints: [source], outfile, logLevel: 'silent', plugins: [counter] },
      onChange,
    );
    try {
      await nextBuild();
      expect(existsSync(outfile)).toBe(false);
      await edit('alert(1)');
      await built;
      await edit('alert(22');
      expect(bundle()).toContain('alert(1)');
      await edit('alert(1 as number)');
      expect(onChange).not.toHaveBeenCalled();
      await edit('alert(333)');
      expect(bundle()).toContain('alert(333)');
      expect(onChange).toHaveBeenCalledOnce();
    } finally {
      await stop();
    }
  }));
