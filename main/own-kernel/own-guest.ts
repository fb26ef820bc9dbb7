import { InputError } from '../../core/input-error';
import type { Column } from '../../core/own-kernel/layout';
import { notice, type Notice } from '../../core/own-kernel/notices';
import { readProgram, type Program } from '../../core/own-kernel/program';
import { PRINTED_LINES, bestField, obviousField } from '../../core/own-kernel/queue-choice';
import type { RunSpec } from '../../core/run/run-spec';
import { loadBundledGuest } from '../run/bundled-guest';
import type { Guest } from '../run/guest';
import { readKernelFile } from './kernel-file';
import { locateBuild } from './locate';
import { readDiskFor } from './own-disk';
import { OwnObserver, type ObserverSetup } from './own-observer';
import { staleWarning } from './stale-sources';
import { runTrial, type Boot } from './trial-run';

/** About what QEMU gets through in one of xv6's 10 ms ticks. */
const INSTRUCTIONS_PER_TICK = 10_000_000;

/** Throws an InputError for files that cannot boot. `boot` is for a trial run, if one is needed. */
export async function loadOwnGuest(spec: RunSpec & { kernel: string }, boot: Boot): Promise<Guest> {
  const files = locateBuild(spec.kernel, spec.disk);
  const { bytes, elf, hash, memoryMb } = readKernelFile(files.kernel);
  const source = { origin: 'own', label: files.label, hash } as const;
  if (hasEventPort(bytes)) {
    const bundled = loadBundledGuest({ policy: spec.policy, disk: files.disk ?? undefined });
    const machine = { ...bundled.machine, kernel: bytes };
    return { ...bundled, machine, source: { ...source, evidence: 'events' } };
  }

  const program = readProgram(bytes, elf);
  const disk = readDiskFor(program, files);
  const guestWith = (setup: ObserverSetup): Guest => ({
    source: { ...source, evidence: program.layout ? 'samples' : 'lines' },
    machine: {
      kernel: bytes,
      disk: disk.bytes,
      memoryMb,
      commandLine: '',
      instructionsPerTick: INSTRUCTIONS_PER_TICK / setup.slowdown,
    },
    startOnTickMultiple: 1,
    observe: (machine, emit) => new OwnObserver(machine, setup, emit),
  });
  const setup: ObserverSetup = {
    program,
    policy: spec.policy,
    queueField: null,
    slowdown: spec.slowdown ?? 1,
    hasSpin: disk.names.includes('spin'),
    notices: [],
  };
  const columns = program.layout?.added ?? [];
  const names = columns.map(({ name }) => name);
  let choice = spec.queueField ?? obviousField(names);
  if (choice === null && columns.length > 0) {
    const trials = setup.hasSpin ? await runTrial(columns, setup, (it) => boot(guestWith(it))) : [];
    choice = bestField(names, trials);
  }
  const queueField = columnNamed(columns, choice, files.kernel);
  const notices = [
    evidenceNotice(program, queueField),
    notice('stale-sources', staleWarning(files)),
  ];
  return guestWith({ ...setup, queueField, notices });
}

/** A kernel built from the bundled one's source reads these boot options, and reports for itself. */
function hasEventPort(kernel: Buffer): boolean {
  return ['tickms', 'lowest-first'].every((word) => kernel.includes(word));
}

function columnNamed(columns: Column[], name: string | null, kernel: string): Column | null {
  const column = columns.find((it) => it.name === name);
  if (column || name === null || name === PRINTED_LINES) return column ?? null;
  const choices = [...columns.map((it) => it.name), PRINTED_LINES].join(', ');
  throw new InputError(`${kernel} has no queue field named ${name}. The choices are: ${choices}.`);
}

function evidenceNotice({ types, layout }: Program, field: Column | null): Notice {
  if (!layout) {
    const cause = types
      ? "This kernel has no process table like xv6's ptable"
      : 'This kernel has no readable debug information (build it with -ggdb, and do not strip it)';
    return notice('lines-only', `${cause}, so only the ticks that it prints a line for are shown.`);
  }
  const others = layout.added.map(({ name }) => name).filter((name) => name !== field?.name);
  const message = field
    ? `The queue is read from the field ${field.name}.`
    : 'No queue field is in use. Queues are taken from the printed lines, and without those the schedule has one lane.';
  const choices = others.length > 0 ? ` Other fields: ${others.join(', ')}.` : '';
  const fields = {
    chosen: field?.name ?? PRINTED_LINES,
    all: layout.added.map(({ name }) => name),
  };
  return { ...notice('queue-field', message + choices), fields };
}
