import { describe, expect, it } from 'vitest';
import { bareBoot } from './testing/bare-boot';

describe('boot options', () => {
  it("are the handout's when absent, and unknown words are ignored", async () => {
    const result = await bareBoot({ commandLine: '/boot/kernel  x=1 boost', keys: 'spin 30000\n' });
    expect(result.screen).toMatch(/100 ms in Q1\n.*100 ms in Q2\n.*100 ms in Q2\n\$ $/);
  });

  it.each([
    ['quanta=1,0', 'quanta takes whole numbers from 1 to 100000, not "0"'],
    ['quanta=1,,2', 'quanta takes whole numbers from 1 to 100000, not ""'],
    ['quanta=1,1,1,1,1,1,1,1,1', 'at most 8 queues'],
    ['boost=100001', 'boost takes whole numbers from 0 to 100000'],
    ['promoteafter=0', 'promoteafter takes whole numbers from 1 to 1000'],
    ['promotetimes=1001', 'promotetimes takes whole numbers from 1 to 1000'],
    ['tickms=-1', 'tickms takes whole numbers'],
    ['order=random', 'order takes highest-first|lowest-first|pid, not "random"'],
    ['names=thirteen_long', 'names of 1 to 12 letters'],
    ['names=A,B', '2 names for 6 queues'],
  ])('refuse %s', async (commandLine, message) => {
    expect((await bareBoot({ commandLine })).panic).toContain(message);
  });
});

describe('the event port', () => {
  it('tells the story of a job, line for line', async () => {
    const { events } = await bareBoot({ commandLine: 'boost=4', keys: 'spin 20000\n' });
    const story = `
      queue 2 1 1 woke back | run 2 1 1 | spawn 3 2 sh | queue 3 1 1 new back | sleep 2 1 1
      run 3 1 1 | rename 3 spin | tick 3 3 1 | queue 3 2 2 demoted back | run 3 2 2
      tick 4 3 2 | boost | queue 3 1 1 boosted back | run 3 1 1 | exit 3
      queue 2 1 1 woke back | run 2 1 1 | sleep 2 1 1 | run 0 0 0 | tick 5 0 0 | run 0 0 0`;
    expect(events).toContain(story.trim().replace(/ \| |\n +/g, '\n'));
  });

  it('tells a promotion from a boost', async () => {
    const commandLine = 'quanta=1,1 boost=0 promoteafter=1';
    const { events } = await bareBoot({ commandLine, keys: 'spin 20000\n' });
    expect(events).toContain('tick 4 3 2\nqueue 3 1 1 promoted back\nrun 3 1 1\n');
  });

  it('keeps a name on one printable line', async () => {
    const { events } = await bareBoot({ keys: 'ln echo é; /é\n' });
    expect(events).toContain('rename 4 ??\n');
  });
});
