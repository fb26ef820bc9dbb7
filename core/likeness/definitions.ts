/**
 * Cuts a C file into its definitions, without comments, layout or the names of local variables. It
 * reads words and brackets only: a parser takes ten times as long, and the file need not compile.
 */
import { Budget } from '../debug-info/byte-reader';

/**
 * In `words` and `names`, a member of a struct starts with `MEMBER` and a struct's own name with
 * `TAG`. A local variable is `%` and its number.
 */
export interface Definition {
  file: string;
  kind: 'function' | 'variable' | 'type' | 'macro';
  /** What it gives to the rest of the program. A function has one. */
  names: string[];
  members: string[];
  words: string[];
  isStatic: boolean;
  /** It stands under an `#if`, which is then the start of its words. */
  isConditional: boolean;
  /** Its brackets never close, so it has swallowed the rest of its file. */
  isUnclosed?: boolean;
}

export const [MEMBER, TAG] = ['@', '§'];

const STEPS_FOR_A_CHARACTER = 10;
const COMMENT_OR_LITERAL =
  /\/\*[^]*?(?:\*\/|$)|\/\/[^\n]*|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?/g;
const WORD =
  /"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])*'?|[\w$]+|->|\+\+|--|&&|\|\||##|(?:<<|>>|[-+*/%&|^<>=!])=?|[!-~]/g;
const NAME = /^[A-Za-z_$]/;
const TAGGED = new Set(['struct', 'union', 'enum']);
const TYPES = new Set('void char short int long float double signed unsigned _Bool'.split(' '));
const QUALIFIERS = new Set(
  'static extern typedef const volatile inline register restrict auto _Noreturn'.split(' '),
);
const STATEMENTS = new Set(
  'if else for while do switch case default return break continue goto sizeof asm __asm__ defined'.split(
    ' ',
  ),
);
const [OPENERS, CLOSERS] = [new Set('([{'), new Set(')]}')];

export function isName(word: string): boolean {
  if (!NAME.test(word)) return false;
  return !(TYPES.has(word) || TAGGED.has(word) || QUALIFIERS.has(word) || STATEMENTS.has(word));
}

/** Throws `MalformedError` for a text that would take far longer than its length deserves. */
export function definitionsOf(file: string, text: string): Definition[] {
  const code = text
    .replace(/\r\n?/g, '\n')
    .replace(/\\[ \t]*\n/g, '')
    .replace(COMMENT_OR_LITERAL, (it) => (it.startsWith('/') ? ' ' : it));
  const cutter = new Cutter(file, new Budget(STEPS_FOR_A_CHARACTER * text.length, 'declarations'));
  for (const line of code.split('\n')) cutter.read(line);
  return cutter.finish();
}

class Cutter {
  private readonly definitions: Definition[] = [];
  /** For each open `#if`, its directives so far. */
  private readonly conditions: string[][] = [];
  private words: string[] = [];
  private condition: string[] = [];
  private depth = 0;
  private isFunction = false;
  private hasValue = false;
  /** The depth of the brackets of an `__attribute__`, which are left out. */
  private attribute: number | null = null;

  constructor(
    private readonly file: string,
    private readonly budget: Budget,
  ) {}

  read(line: string): void {
    const words = line.match(WORD) ?? [];
    if (words.length === 0) return;
    this.budget.spend(this.conditions.length);
    if (words[0] === '#') this.directive(words, line);
    else if (!this.isSwitchedOff()) for (const word of words) this.take(word);
  }

  /** What follows the last definition and defines nothing is dropped. */
  finish(): Definition[] {
    if (this.depth > 0 && this.words.includes('{')) this.cut(true);
    return this.definitions;
  }

  /** `#if 0` is one more way to write a comment. */
  private isSwitchedOff(): boolean {
    return this.conditions.some((it) => it.length === 3 && it[1] === 'if' && it[2] === '0');
  }

  private conditionNow(): string[] {
    const words = this.conditions.flat();
    this.budget.spend(words.length);
    return words;
  }

  private directive(words: string[], line: string): void {
    const [, verb = '', name = ''] = words;
    const wasOff = this.isSwitchedOff();
    if (verb === 'define' || verb === 'undef') {
      if (!wasOff) this.macro(name, words.slice(3), line.includes(`${name}(`) && words[3] === '(');
      return;
    }
    if (verb.startsWith('if')) this.conditions.push([...words]);
    else if (verb.startsWith('el')) this.conditions.at(-1)?.push(...words);
    else if (verb === 'endif') this.conditions.pop();
    const isInside = this.words.length > 0;
    if (isInside && !wasOff && !this.isSwitchedOff())
      this.words.push(`#${verb}`, ...words.slice(2), '\n');
  }

  private macro(name: string, rest: string[], takesArguments: boolean): void {
    const parameters = takesArguments ? rest.slice(1, rest.indexOf(')')).filter(isName) : [];
    const numbers = new Map(parameters.map((it, at) => [it, `%%${at}`]));
    const body = rest.map((it) => numbers.get(it) ?? it);
    const condition = this.conditionNow();
    this.definitions.push({
      file: this.file,
      kind: 'macro',
      names: [name],
      members: [],
      words: [...condition, '#', name, ...marked(['{', ...body], this.budget).words],
      isStatic: true,
      isConditional: condition.length > 0,
    });
  }

  private take(word: string): void {
    if (word === '__attribute__') this.attribute = 0;
    else if (this.attribute !== null) {
      this.attribute += Number(word === '(') - Number(word === ')');
      if (this.attribute <= 0) this.attribute = null;
    } else this.add(word);
  }

  private add(word: string): void {
    const { words } = this;
    if (words.length === 0) this.condition = this.conditionNow();
    if (this.depth === 0) {
      this.hasValue ||= word === '=';
      this.isFunction ||= word === '{' && !this.hasValue && !opensType(words, words.length);
    }
    words.push(word);
    if (OPENERS.has(word)) this.depth++;
    else if (CLOSERS.has(word)) this.depth = Math.max(0, this.depth - 1);
    if (this.depth === 0 && word === (this.isFunction ? '}' : ';')) this.cut(false);
  }

  private cut(isUnclosed: boolean): void {
    const { words, names, members, hasStorage } = marked(this.words, this.budget);
    const kind = this.isFunction ? 'function' : hasStorage ? 'variable' : 'type';
    const called = this.words.find((it, at) => isName(it) && this.words[at + 1] === '(');
    if (this.isFunction && called) names.splice(0, names.length, called);
    if (names.length > 0) {
      this.definitions.push({
        file: this.file,
        kind,
        names,
        members,
        words: [...this.condition, ...words],
        isStatic: kind === 'type' || this.words.slice(0, 3).includes('static'),
        isConditional: this.condition.length > 0,
        isUnclosed,
      });
    }
    [this.words, this.isFunction, this.hasValue] = [[], false, false];
  }
}

/** The `struct`, `union` or `enum` whose body a brace at this place would open. */
function opensType(words: string[], at: number): string | undefined {
  const [before, last] = [words[at - 2] ?? '', words[at - 1] ?? ''];
  return TAGGED.has(last) ? last : TAGGED.has(before) && isName(last) ? before : undefined;
}

/** What lies between a pair of brackets. */
interface Scope {
  holds: 'globals' | 'locals' | 'members' | 'constants';
  /** Round brackets share those of the block round them. */
  locals: Map<string, string>;
  /** A comma here is followed by one more new name. */
  isDeclaring: boolean;
  /** The declaration began with one of these. */
  storage?: 'extern' | 'typedef';
}

interface Marked extends Pick<Definition, 'words' | 'names' | 'members'> {
  hasStorage: boolean;
}

/** Tells each name's kind from the words round it. A name that follows a type is a new one. */
function marked(raw: string[], budget: Budget): Marked {
  const result: Marked = { words: [], names: [], members: [], hasStorage: false };
  const outer: Scope[] = [];
  let scope: Scope = { holds: 'globals', locals: new Map(), isDeclaring: false };
  const headEnd = raw.findIndex((it) => it === '{' || it === '=');
  let [localCount, expectsName] = [0, false];

  const declare = (name: string, next: string): string => {
    if (scope.holds === 'members') {
      result.members.push(MEMBER + name);
      return MEMBER + name;
    }
    if (scope.storage === 'extern' || (next === '(' && scope.storage !== 'typedef')) return name;
    if (scope.holds === 'locals') {
      scope.locals.set(name, `%${localCount}`);
      return `%${localCount++}`;
    }
    result.names.push(name);
    result.hasStorage ||= scope.holds === 'globals' && !scope.storage;
    return name;
  };

  const open = (word: string, at: number): void => {
    const type = word === '{' && opensType(raw, at);
    outer.push(scope);
    // In `int (*handler)(void)` the first brackets only group.
    if (word === '(' && expectsName) return void (scope = { ...scope });
    const holds = type ? (type === 'enum' ? 'constants' : 'members') : 'locals';
    if (word === '{') budget.spend(scope.locals.size);
    const locals = word === '{' ? new Map(scope.locals) : scope.locals;
    scope = { holds, locals, isDeclaring: holds === 'constants' };
    expectsName = scope.isDeclaring;
  };

  result.words = raw.map((word, at) => {
    const [last, next] = [raw[at - 1] ?? '', raw[at + 1] ?? ''];
    if (isName(word)) {
      if (last === '.' || last === '->') return MEMBER + word;
      if (TAGGED.has(last)) {
        if (next === '{') result.names.push(TAG + word);
        return TAG + word;
      }
      const isType = startsDeclaration(raw, at, outer.length === 1 && at < headEnd);
      const isNew = expectsName && !isType;
      expectsName = isType;
      scope.isDeclaring ||= isType;
      return isNew ? declare(word, next) : (scope.locals.get(word) ?? word);
    }
    if (TYPES.has(word) || TAGGED.has(word)) expectsName = scope.isDeclaring = true;
    else if (word === 'extern' || word === 'typedef') scope.storage = word;
    else if (OPENERS.has(word)) open(word, at);
    else if (CLOSERS.has(word)) {
      expectsName = word === '}' && (scope.holds === 'members' || scope.holds === 'constants');
      scope = outer.pop() ?? scope;
    } else if (word === ',') expectsName = scope.isDeclaring;
    else if (word === ';')
      [expectsName, scope.isDeclaring, scope.storage] = [false, false, undefined];
    else if (word !== '*' && !QUALIFIERS.has(word)) expectsName = false;
    return word;
  });
  return result;
}

/** Whether this name is a type's, as in `uint n` and `node *first`. Nobody multiplies for nothing. */
function startsDeclaration(raw: string[], at: number, isAmongParameters: boolean): boolean {
  let name = at + 1;
  while (raw[name] === '*' || raw[name] === 'const' || raw[name] === 'volatile') name++;
  if (!isName(raw[name] ?? '')) return false;
  if (name === at + 1) return true;
  const [before, last, after] = [raw[at - 2] ?? '=', raw[at - 1] ?? ';', raw[name + 1] ?? ''];
  if (!'=;,[()'.includes(after)) return false;
  // `{ a * b, c }` is a list of values, and so may a macro's body be.
  if (last === '{') return !'={,'.includes(before);
  if (last === '(' || last === ',') return isAmongParameters || before === 'for';
  return ';}\n'.includes(last) || QUALIFIERS.has(last);
}
