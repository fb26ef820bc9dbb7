import type { RunSpec } from '../run/run-spec';
import { broadcast, request } from './channel';

export type KernelChoice = Pick<RunSpec, 'disk' | 'queueField'> & { kernel: string };

export interface RecentKernels {
  /** The latest first. */
  kernels: KernelChoice[];
  /** Why the stored list could not be read. It is then left as it is. */
  problem: string | null;
}

export type BuildNews =
  /** The kernel or its disk was replaced, and the writing has stopped. */
  | { type: 'rebuilt' }
  /** A warning about sources that are newer than the build, or '' once there are none. */
  | { type: 'stale'; message: string };

/** Gives null if the user cancels. */
export const askForBuild = request<'folder' | 'kernel' | 'disk', string | null>('own.ask');
/** Asks only for a kernel file that has no disk beside it. Otherwise, or on cancel, gives null. */
export const askForMissingDisk = request<string, string | null>('own.ask-missing-disk');
export const kindOfPath = request<string, 'kernel' | 'disk' | null>('own.kind');
export const listRecentKernels = request<undefined, RecentKernels>('own.recent');
export const rememberKernel = request<KernelChoice, RecentKernels>('own.remember');
/** Replaces the build that is watched. Null ends the watch. */
export const watchBuild = request<Pick<KernelChoice, 'kernel' | 'disk'> | null>('own.watch');
export const buildNews = broadcast<BuildNews>('own.news');
