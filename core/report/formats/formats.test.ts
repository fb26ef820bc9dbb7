import JSZip from 'jszip';
import { describe, expect, it } from 'vitest';
import { assembleReport } from '../assemble';
import type { Draft } from '../draft';
import { fullMaterial, NAMES } from '../testing/samples';
import { toDocx } from './docx';
import { toHtml } from './html';
import { fitOnPage } from './theme';

const PARTS = ['1. Implementation', '2. Code changes', '3. Test results', '4. Contributions'];
const reportOf = (edit?: Partial<Draft>) => assembleReport(fullMaterial(edit), '1 May 2026');
const all = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1]);

describe('HTML', () => {
  it('has the four parts, and numbers the figures through them', () => {
    const html = toHtml(reportOf(), (file) => file).join('');
    expect(all(html, /<h2[^>]*>(.*?)</g)).toEqual(PARTS);
    expect(all(html, /<figcaption[^>]*>(Figure \d\. \w+ \w+)/g)).toEqual([
      ...['Figure 1. The policy', 'Figure 2. The window', 'Figure 3. Which process'],
    ]);
  });

  it('lets no text of the user become markup', () => {
    const text = `"><u onclick='x'>`;
    const material = fullMaterial({ title: text, course: text, implementation: text });
    const { draft } = material;
    draft.members = [{ name: text, contribution: text }];
    draft.policy = { ...draft.policy, names: [text] };
    draft.run = { ...draft.run!, commands: [text], policy: draft.policy };
    draft.run.slices = draft.run.slices.map((slice) => ({ ...slice, name: text }));
    Object.assign(material.captures[0]!, { file: text, caption: text });
    const html = toHtml(assembleReport(material, ''), (file) => file).join('');
    expect(html).toContain('&#34;&#62;&#60;u onclick=&#39;x&#39;&#62;');
    expect(html).not.toMatch(/<u|onclick='/);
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
