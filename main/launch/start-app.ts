import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { InputError } from '../../core/input-error';
import { findElectron } from './find-electron';

const HEADLESS = ['--ozone-platform=headless', '--disable-gpu'];
const FORWARDED_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** The status with which Linux's loader gives up on a missing shared library. */
const MISSING_LIBRARY = 127;

/** Chromium will not start sandboxed as root. Everyone else keeps the sandbox. */
export function sandboxArguments(): string[] {
  return process.getuid?.() === 0 ? ['--no-sandbox'] : [];
}

export function hasDisplay(): boolean {
  return (
    process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
  );
}

interface StartOptions {
  windowless?: boolean;
  /** Gets the app's process, which then has a channel for messages. */
  onStart?: (child: ChildProcess) => void;
}

/**
 * Runs the app whose package.json is in `appFolder` on our standard streams, and resolves to its
 * exit status. A `windowless` job, such as an export, also runs where there is no display,
 * provided that its windows render offscreen.
 */
export async function startApp(
  appFolder: string,
  args: string[] = [],
  { windowless = false, onStart }: StartOptions = {},
): Promise<number> {
  const choosesDisplay = args.some((arg) => /^--(ozone-platform|display|headless)\b/.test(arg));
  const lacksDisplay = !hasDisplay() && !choosesDisplay;
  if (lacksDisplay && !windowless) {
    throw new InputError(
      'There is no display to open the window on. "mlfq-lab run" and "mlfq-lab check" need none.',
    );
  }
  const { executable } = await findElectron();
  const switches = [...sandboxArguments(), ...(lacksDisplay ? HEADLESS : [])];
  const child = spawn(executable, [resolve(appFolder), ...switches, ...args], {
    stdio: onStart ? ['inherit', 'inherit', 'inherit', 'ipc'] : 'inherit',
    // Terminals inside Electron-based editors may set this, and it turns Electron into plain Node.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
  });
  onStart?.(child);

  const forward = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const signal of FORWARDED_SIGNALS) process.on(signal, forward);
  try {
    const [status, signal] = (await once(child, 'exit')) as [number | null, string | null];
    const advice = adviceAfter(status, signal);
    if (advice) console.error(advice);
    return status ?? 1;
  } finally {
    for (const signal of FORWARDED_SIGNALS) process.off(signal, forward);
  }
}

function adviceAfter(status: number | null, signal: string | null): string | undefined {
  if (process.platform !== 'linux') return undefined;
  if (status === MISSING_LIBRARY) {
    return "Electron needs Chromium's system libraries. docs/building.md lists their packages.";
  }
  if (signal === 'SIGTRAP' || signal === 'SIGABRT') {
    return 'Electron stopped. If it mentioned its sandbox above, docs/building.md has the remedy.';
  }
  return undefined;
}
