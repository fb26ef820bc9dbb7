import { signal } from '@preact/signals';
import type { Answer, Lesson } from '../../../core/lab/lessons/lesson';
import { record } from '../../state/machine';
import type { LabelledRun } from '../RunStack';

export interface Progress {
  prediction?: number;
  running?: boolean;
  result?: { runs: LabelledRun[]; answer: Answer };
}

export const lessonIndex = signal(0);
const progress = signal<Record<string, Progress>>({});

export function progressOf({ id }: Lesson): Progress {
  return progress.value[id] ?? {};
}

export function setProgress({ id }: Lesson, next: Progress): void {
  progress.value = { ...progress.value, [id]: next };
}

export async function runLesson(lesson: Lesson): Promise<void> {
  const before = progressOf(lesson);
  setProgress(lesson, { ...before, running: true });
  try {
    const runs = await Promise.all(
      lesson.experiments.map(async ({ label, policy, script }) => {
        const recording = await record({ policy }, script);
        if (recording.failure) throw new Error(recording.failure.message);
        return { label, recording };
      }),
    );
    const answer = lesson.answer(runs.map(({ recording }) => recording));
    setProgress(lesson, { ...before, result: { runs, answer } });
  } catch (error) {
    setProgress(lesson, before);
    throw error;
  }
}
