import JSZip from 'jszip';
import { describe, expect, it } from 'vitest';
import { assembleReport } from '../assemble';
import type { Draft } from '../draft';
import { capture, fullMaterial, NAMES, reportRun, RUN, source } from '../testing/samples';
import { toDocx } from './docx';
import { toHtml } from './html';
import { fitOnPage } from './theme';

const PARTS = ['1. Implementation', '2. Code changes', '3. Test results', '4. Contributions'];
const reportOf = (edit?: Partial<Draft>) => assembleReport(fullMaterial(edit), '1 May 2026');
const MARKED =
  '# Design\n**Six** *lists* of `proc`\n\n3. third\n   - inner\n\n> Quoted\n\n```c\nint a;\n```';
const all = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1]);

describe('HTML', () => {
  it('has the four parts, and numbers the figures through them', () => {
    const html = toHtml(reportOf(), (file) => file).join('');
    expect(all(html, /<h2[^>]*>(.*?)</g)).toEqual(PARTS);
    expect(all(html, /<figcaption[^>]*>(Figure \d\. \w+ \w+)/g)).toEqual([
      ...['Figure 1. The policy', 'Figure 2. The window', 'Figure 3. Which process'],
    ]);
  });

  it('shows Markdown, and in a plain draft the very same text as typed', () => {
    const htmlOf = (markdown: boolean) =>
      toHtml(reportOf({ implementation: MARKED, markdown }), String)
        .join('')
        .replaceAll(' dir="auto"', '');
    expect(htmlOf(true)).toContain(
      '<h3>Design</h3><p><strong>Six</strong> <em>lists</em> of <code>proc</code></p>' +
        '<ol start="3"><li><p>third</p><ul><li><p>inner</p></li></ul></li></ol>',
    );
    const typed = MARKED.replace('>', '&#62;').replaceAll('\n\n', '</p><p>');
    expect(htmlOf(false)).toContain(`<p>${typed}</p>`);
  });

  it('says where each run and capture came from, whatever its caption', () => {
    const runs = (['live', 'saved', 'unknown'] as const).map((origin) =>
      reportRun(RUN, { id: origin, origin }),
    );
    const material = fullMaterial({ runs, fileNotes: [{ path: 'proc.c', note: 'Why.' }] });
    Object.assign(material.figures[0]!, { caption: 'Live!' }).label.origin = 'saved';
    const html = toHtml(assembleReport(material, ''), String).join('');
    expect(all(html, /Run \d: .*?>From (.*?)\. Judged/g)).toEqual([
      'a live run of the authors’ kernel “xv6” (aaaaaaaa)',
      expect.stringMatching(/^a saved run of the kernel “xv6” .* not run again$/),
      expect.stringMatching(/^the kernel “xv6” .* no record of whether the run was live/),
    ]);
    expect(html).toContain('Live! From a saved run');
    expect(all(html, />(Verdict)</g)).toHaveLength(1);
    expect(html).toMatch(/proc\.c \(1 added, 1 removed\)<\/h3><p[^>]*>Why\./);
  });

  it('puts captures under the run that they show, and marks those of an older build', () => {
    const of = (run: string, build = 'a', text = '') => {
      const shot = capture(`${run}.png`, source('own', build));
      return { ...shot, text, label: { ...shot.label!, origin: 'live', run } };
    };
    const material = fullMaterial();
    const run = material.figures.at(-1);
    material.figures = [of('gone', 'b'), of('one', 'a', 'See this.'), run, of('one'), of('gone')];
    const html = toHtml(assembleReport(material, ''), String).join('');
    const part = html.slice(html.indexOf(PARTS[2]), html.indexOf('>Verdict'));
    expect(all(part, /<(?:h[34]|figcaption)[^>]*>(Figure|[^<:]+)/g).join()).toBe(
      'Pictures,Figure,Run 1,Figure,Figure,Metrics,Console,Captures,Figure,Pictures,Figure',
    );
    expect(all(part, /\((\w+)\)\. That is not their latest[^"<]*</g)).toEqual(['bbbbbbbb']);
    expect(part).toContain('class="leading">See this.</p><figure>');
  });

  it('names a changed file that is left out', () => {
    const material = fullMaterial({ omittedFiles: ['param.h'] });
    const { files } = material.code.changes;
    files.push({ ...files[0], path: 'param.h' });
    expect(toHtml(assembleReport(material, ''), String).join('')).toContain(
      'Also changed, and not shown: param.h.',
    );
  });

  it('lets no text of the user become markup', () => {
    const text = `"><u onclick='x'>`;
    const policy = { ...RUN.policy, names: [text] };
    const slices = RUN.slices.map((slice) => ({ ...slice, name: text }));
    const run = { ...RUN, commands: [text], policy, slices };
    const marked = [
      text,
      `# ${text}`,
      `- **${text}**`,
      '```c',
      text,
      '```',
      `|${text}|\n|-|`,
      `[a](${text})`,
    ];
    const material = fullMaterial({
      ...{ title: text, course: text, implementation: marked.join('\n\n'), policy },
      members: [{ name: text, contribution: text }],
      runs: [reportRun(run, { title: text, console: { lines: [text], total: 1 } })],
    });
    Object.assign(material.figures[0]!, { file: text, caption: text, text });
    const html = toHtml(assembleReport(material, ''), (file) => file).join('');
    expect(html).toContain('&#34;&#62;&#60;u onclick=&#39;x&#39;&#62;');
    expect(html).not.toMatch(/<u |onclick='|<a /);
  });
});

describe('DOCX', () => {
  const open = async (edit?: Partial<Draft>) => {
    const pictures = { capture: () => new Uint8Array([1]), drawing: () => new Uint8Array([2]) };
    const zip = await JSZip.loadAsync(await toDocx(reportOf(edit), pictures));
    return (name: string) => zip.file(`word/${name}.xml`)!.async('string');
  };

  it('has real headings, text as typed, marked code and page numbers', async () => {
    const part = await open();
    const xml = await part('document');
    const paragraphs = xml.split('</w:p>');
    const textOf = (paragraph: string) => all(paragraph, /<w:t\b[^>]*>([^<]*)/g).join('');
    const styled = (style: string) =>
      paragraphs.filter((paragraph) => paragraph.includes(`"${style}"`)).map(textOf);
    expect(styled('Heading1')).toEqual(PARTS);
    expect(styled('Heading2').slice(-4)).toEqual([
      'Member &lt;b&gt;A&lt;/b&gt; &amp; Co',
      ...NAMES.slice(1),
    ]);
    expect(styled('Code-added')).toEqual(['         2 + if (b &lt; 1 &amp;&amp; c) return;']);
    expect(styled('Code-removed')).toEqual(['   2       − int b;']);
    expect(xml).toContain('<w:rtl/>');
    expect(await part('footer1')).toMatch(/>PAGE<.*>NUMPAGES</);
    const pictureIds = all(xml, /<wp:docPr id="(\d+)"/g);
    expect(pictureIds).toEqual(['1', '2', '3', '4', '5']);
  });

  it('turns Markdown into named styles and real lists, and leaves line numbers out of the text', async () => {
    const part = await open({ implementation: MARKED });
    const [xml, styles, numbering] = [
      await part('document'),
      await part('styles'),
      await part('numbering'),
    ];
    const used = new Set(all(xml, /<w:[pr]Style w:val="([^"]+)"/g));
    expect([...used]).toEqual(
      expect.arrayContaining([
        ...['Heading2', 'StrongEmphasis', 'Emphasis', 'InlineCode', 'ListNumber', 'ListBullet'],
        ...['Quote', 'CodeBlock', 'Console'],
      ]),
    );
    for (const style of used) expect(styles).toContain(`w:styleId="${style}"`);
    expect(xml).toMatch(/"ListBullet"\/><w:numPr><w:ilvl w:val="1"\/><w:numId w:val="\d+"/);
    expect(numbering).toContain('<w:startOverride w:val="3"/>');
    expect(xml).toMatch(/"Console"\/><w:numPr>.{0,120}>Process spin 5 has/);
  });

  it.each([
    ['a4', 'w:w="11906" w:h="16838"'],
    ['letter', 'w:w="12240" w:h="15840"'],
  ] as const)('is on %s paper', async (paper, size) => {
    expect(await (await open({ paper }))('document')).toContain(size);
  });

  it('drops the characters for which Word would refuse the file', async () => {
    const xml = await (await open({ discussion: 'a\x00b\x1bc\ud800d😀' }))('document');
    expect(xml).toContain('>abcd😀<');
  });
});

it('shrinks a wide or a tall picture to the page, and keeps its shape', () => {
  expect(fitOnPage({ width: 2560, height: 1440 }, 'a4')).toEqual({ width: 640, height: 360 });
  expect(fitOnPage({ width: 500, height: 5000 }, 'letter')).toEqual({ width: 73, height: 734 });
  expect(fitOnPage({ width: 100, height: 50 }, 'a4')).toEqual({ width: 100, height: 50 });
});
