import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import JSZip from 'jszip';
import { HANDOUT_POLICY } from '../../../core/policy/policy';
import { FORMATS } from '../../../core/report/exporting';
import { attachProof } from '../../../main/proof/attach';
import { packProof } from '../../../main/proof/pack';
import { projectFiles } from '../../../main/proof/project-files';
import { duration, timeCli, underMs } from '../measure';
import type { Bench, Row } from '../row';
import { expect, megabytesOf, sampleDuring, withLab } from '../window';

const [CLASS, COHORT] = [30, 300];
const LIMIT_MS = 90_000;
const FLAT = 1.2;
const SAMPLE_MS = 500;

export const row: Row = {
  table: 'Tools',
  async measure(bench) {
    const small = await mark(bench, CLASS);
    const large = await mark(bench, COHORT);
    return [
      underMs(`Class on a zip of ${CLASS} reports, each built and tested`, small.ms, LIMIT_MS),
      {
        work: `The most memory of the whole app for ${COHORT} reports, which take ${duration(large.ms)}`,
        ours: `${large.megabytes} MB (${(large.megabytes / small.megabytes).toFixed(2)}×)`,
        peer: `For ${CLASS}: ${small.megabytes} MB`,
        target: { text: `at most ${FLAT}×`, met: large.megabytes <= FLAT * small.megabytes },
      },
    ];
  },
};

async function mark(bench: Bench, students: number): Promise<{ ms: number; megabytes: number }> {
  const download = await writeDownload(bench, students);
  return withLab(
    bench,
    async (lab) => {
      const start = performance.now();
      const status = lab.region('Class').getByRole('status');
      const { samples } = await sampleDuring(
        () => megabytesOf(lab.app),
        SAMPLE_MS,
        async () => {
          await lab.drop(download);
          await status.waitFor({ timeout: 0 });
        },
      );
      const ms = performance.now() - start;
      await expect(status).toHaveText(`${students} submissions: ${students} follow the policy.`, {
        timeout: 1000,
      });
      return { ms, megabytes: Math.max(...samples) };
    },
    { MLFQ_LAB_CACHE: join(bench.scratch, `cache-${students}`) },
  );
}

/** Every student's proc.c and proc.h are their own, so that most of each kernel is compiled anew. */
async function writeDownload(bench: Bench, students: number): Promise<string> {
  const home = join(bench.scratch, `student-${students}`);
  mkdirSync(home);
  const blanks = FORMATS.map((format) => {
    const out = join(home, `report.${format}`);
    timeCli(['report', '--out', out], () => {}, { env: { MLFQ_LAB_HOME: home } });
    return { format, bytes: readFileSync(out) };
  });
  const shared = await projectFiles({ folder: bench.solutionFolder() });
  const zip = new JSZip();
  for (let student = 0; student < students; student++) {
    const files = new Map(shared);
    for (const name of ['proc.c', 'proc.h']) {
      const own = `\ntypedef int student_${student}_${name.at(-1)};\n`;
      files.set(name, Buffer.concat([shared.get(name) ?? Buffer.of(), Buffer.from(own)]));
    }
    const sources = { name: 'xv6', files };
    const proof = await packProof({ policy: HANDOUT_POLICY, sources, runs: [], claim: null });
    const { format, bytes } = blanks[student % blanks.length] as (typeof blanks)[number];
    const name = `student${student}_${1000 + student}_${5000 + student}_report.${format}`;
    zip.file(name, await attachProof(format, bytes, proof));
  }
  const path = join(home, 'submissions.zip');
  writeFileSync(path, await zip.generateAsync({ type: 'nodebuffer' }));
  return path;
}
