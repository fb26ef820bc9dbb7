/** Where an instruction is in the C, and which calls led to it. */
import { isPlumbing, isXv6Library } from '../own-kernel/call-stack';
import type { CodeMap, Scope } from './code-map';
import { ESP, FLOW, type Flow } from './steps';

/** What is known of one instruction of the kernel. */
export interface Site {
  eip: number;
  /** Innermost first. */
  scopes: Scope[];
  /** The same without inlined library code. Empty in a function of the library. */
  own: Scope[];
  /** The statements that start here. The optimiser may put the code of one much later. */
  statements: string[];
  isEntry: boolean;
}

/** One call of a real function. Until a call that began before the trace returns, it has no caller. */
export interface Frame {
  caller: { frame: Frame; site: Site } | null;
}

/** One call of a function, inlined or not, and the line that it is at. */
export interface Level {
  frame: Frame;
  scope: Scope;
}

/** Our own kernel's files that have nothing to do with scheduling. */
const OUR_LIBRARY =
  /(^|\/)(common|kernel\/(boot|console|cpu|file|fs|memory|syscall))\/(?!trap\.c)|(^|\/)kernel\/(proc\/(elf|exec|status)|sched\/trace)\.c$/;
/** In the starter project all of the kernel is given. */
const STARTER_LIBRARY = /^(common|kernel)\//;
const STARTER_HOOKS = 'kernel/sched/hooks.c';
/** xv6's system calls are short, and students put scheduling into them. */
const OFTEN_CHANGED = new Set(['sysproc.c', 'exec.c']);
const LONGEST_CALL = 7;
const MAX_DEPTH = 64;

export class Sites {
  private readonly known = new Map<number, Site>();
  private readonly library: RegExp;

  constructor(readonly map: CodeMap) {
    this.library = map.files.includes(STARTER_HOOKS) ? STARTER_LIBRARY : OUR_LIBRARY;
  }

  /** Whether the file may hold scheduling code. The rest is the library: `cprintf`, locks, files. */
  isOwnFile = (file: string): boolean => {
    const name = file.slice(file.lastIndexOf('/') + 1);
    return !this.library.test(file) && (OFTEN_CHANGED.has(name) || !isXv6Library(name));
  };

  at(eip: number): Site {
    let site = this.known.get(eip);
    if (site) return site;
    const { map } = this;
    const scopes = map.scopesAt(eip);
    const isOwn = (scope: Scope): boolean =>
      this.isOwnFile(scope.file) && !isPlumbing(scope.function);
    const isEntry = map.isEntry(eip);
    // A function's variables are not in place until its prologue has run.
    const statements = map.statementsAt(eip).slice(Number(isEntry)).map(keyOf);
    site = { eip, scopes, own: scopes.filter(isOwn), statements, isEntry };
    this.known.set(eip, site);
    return site;
  }
}

/**
 * Follows calls and returns. A return is matched to its call by the place of the return address, so
 * that each kernel stack keeps its own calls while `swtch` goes from one to another.
 */
export class Calls {
  frame: Frame = { caller: null };
  private readonly bySlot = new Map<number, { frame: Frame; site: Site }>();
  private readonly unseen = new WeakSet<Frame>([this.frame]);
  private last: Site | null = null;
  private lastFlow: Flow = FLOW.plain;
  private lastEsp = 0;
  private isInterrupted = false;

  /** Call before each instruction. */
  step(site: Site, registers: Int32Array, flow: Flow, sites: Sites): void {
    const esp = registers[ESP] ?? 0;
    if (this.isInterrupted) this.enterHandler(esp);
    else if (this.lastFlow !== FLOW.plain && this.last) this.arrive(this.last, site, sites);
    this.last = site;
    this.lastFlow = flow;
    this.lastEsp = esp;
  }

  /** Instructions have gone unseen. The calls that began before them are known again as they return. */
  lose(): void {
    this.frame = { caller: null };
    this.unseen.add(this.frame);
    this.last = null;
  }

  interrupt(): void {
    this.isInterrupted = true;
  }

  private enterHandler(esp: number): void {
    const { last: site, lastFlow } = this;
    this.isInterrupted = false;
    const frame = lastFlow === FLOW.call && site ? this.call(site) : this.frame;
    // Some faults push an error code below the return address.
    if (site) for (const slot of [esp, esp + 4]) this.bySlot.set(slot, { frame, site });
    this.frame = { caller: null };
  }

  private call(site: Site): Frame {
    const caller = { frame: this.frame, site };
    this.bySlot.set(this.lastEsp - 4, caller);
    return { caller };
  }

  private arrive(from: Site, to: Site, sites: Sites): void {
    const { lastFlow: flow, frame } = this;
    if (flow === FLOW.call) {
      this.frame = this.call(from);
    } else if (flow === FLOW.jump || flow === FLOW.test) {
      // The optimiser turns a call at a function's end into a jump.
      const leaves = to.isEntry && to.scopes.at(-1)?.function !== from.scopes.at(-1)?.function;
      if (leaves) this.frame = { caller: { frame, site: from } };
    } else {
      const caller = this.bySlot.get(this.lastEsp);
      const distance = to.eip - (caller?.site.eip ?? 0);
      if (caller && (flow === FLOW.interruptReturn || (distance > 0 && distance <= LONGEST_CALL))) {
        this.frame = caller.frame;
        return;
      }
      this.lose();
      if (flow === FLOW.return && this.unseen.has(frame))
        frame.caller = { frame: this.frame, site: sites.at(to.eip - 1) };
    }
  }
}

/** Innermost first. `part` says whether the library is left out. */
export function stackOf(site: Site, frame: Frame, part: 'own' | 'scopes'): Level[] {
  const levels: Level[] = [];
  for (let at: Frame['caller'] = { frame, site }; at && levels.length < MAX_DEPTH;) {
    for (const scope of at.site[part]) levels.push({ frame: at.frame, scope });
    at = at.frame.caller;
  }
  return levels;
}

export function keyOf({ file, line }: { file: string; line: number }): string {
  return `${file}:${line}`;
}

export function isSameCall(one: Level, other: Level): boolean {
  return one.frame === other.frame && one.scope.copy === other.scope.copy;
}
