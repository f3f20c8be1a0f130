import {
  EmbeddedActionsParser,
  type IParserErrorMessageProvider,
  type IToken,
  type TokenType,
  tokenMatcher,
} from 'chevrotain';
import { checkLimit } from '../../diagnostics/limits.js';
import { type SourceFile, type Span, spanning } from '../../diagnostics/source.js';
import { must } from '../../support/collections.js';
import type { Expression, Interval, Name, Reference, Step } from '../../syntax/tree.js';
import { readNumeral, readString } from './literals.js';
import { Infix, mark, Numeral, PRECEDENCE, Prefix, Text, TOKENS, Word } from './tokens.js';

function precedenceOf(operator: string): number {
  return PRECEDENCE.findIndex((level) => level.includes(operator));
}

/** Builds the tree of `operands[0] operators[0] operands[1] …` by splitting at its loosest operator. */
function associate(operands: Expression[], operators: string[]): Expression {
  if (operators.length === 0) return must(operands[0]);
  const levels = operators.map(precedenceOf);
  const loosest = Math.min(...levels);
  const at = loosest === precedenceOf('**') ? 0 : levels.lastIndexOf(loosest);
  const left = associate(operands.slice(0, at + 1), operators.slice(0, at));
  const right = associate(operands.slice(at + 1), operators.slice(at + 1));
  return {
    kind: 'binary',
    operator: must(operators[at]),
    left,
    right,
    span: spanning(left.span, right.span),
  };
}

/** The grammar of names, references and expressions. */
export abstract class ExpressionGrammar extends EmbeddedActionsParser {
  protected file: SourceFile = { path: '', text: '' };
  protected operatorCount = 0;
  protected expressionDepth = 0;

  constructor(errorMessageProvider: IParserErrorMessageProvider) {
    // The rules choose by gates where one token is not enough, which the static checks cannot follow.
    super(TOKENS, { maxLookahead: 1, skipValidations: true, errorMessageProvider });
  }

  spanOf(token: IToken): Span {
    const start =
      Number.isNaN(token.startOffset) || token.startOffset < 0
        ? this.file.text.trimEnd().length
        : token.startOffset;
    return { file: this.file, start, end: start + token.image.length };
  }

  /** From `first` to the last token read. */
  protected since(first: IToken): Span {
    return this.ACTION(() => spanning(this.spanOf(first), this.spanOf(this.LA(0))));
  }

  protected ahead(distance: number, type: TokenType): boolean {
    return tokenMatcher(this.LA(distance), type);
  }

  private operator(type: TokenType): string {
    const token = this.CONSUME(type);
    this.ACTION(() => checkLimit('operators in an expression', ++this.operatorCount, this.spanOf(token)));
    return token.image;
  }

  protected name = this.RULE('name', (): Name => {
    const token = this.CONSUME(Word);
    return { text: token.image, span: this.spanOf(token) };
  });

  protected interval = this.RULE('interval', (): Interval => {
    const from = this.SUBRULE(this.expression);
    const to = this.OPTION(() => {
      this.CONSUME(mark['..']);
      return this.SUBRULE2(this.expression);
    });
    return { from, to: to ?? null };
  });

  private step = this.RULE('step', (): Step => {
    const step: Step = { name: this.SUBRULE(this.name), indices: [] };
    this.MANY(() => {
      this.CONSUME(mark['[']);
      const all = this.OPTION(() => this.CONSUME(mark['*']));
      step.indices.push(all && !this.RECORDING_PHASE ? '*' : this.SUBRULE(this.interval));
      this.CONSUME(mark[']']);
    });
    return step;
  });

  protected reference = this.RULE('reference', (): Reference => {
    const first = this.LA(1);
    const steps: Reference['steps'] = [this.SUBRULE(this.step)];
    this.MANY(() => {
      this.CONSUME(mark['.']);
      steps.push(this.SUBRULE2(this.step));
    });
    return { steps, span: this.since(first) };
  });

  protected references = this.RULE('references', (): Reference[] => {
    const references: Reference[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: mark[','],
      DEF: () => references.push(this.SUBRULE(this.reference)),
      ERR_MSG: 'a name',
    });
    return references;
  });

  protected expression = this.RULE('expression', (): Expression => {
    if (this.expressionDepth++ === 0) this.operatorCount = 0;
    const first = this.LA(1);
    const operands = [this.SUBRULE(this.operand)];
    const operators: string[] = [];
    this.MANY(() => {
      operators.push(this.operator(Infix));
      operands.push(this.SUBRULE2(this.operand));
    });
    const condition = this.ACTION(() => associate(operands, operators));
    const conditional = this.OPTION((): Expression => {
      this.operator(mark['?']);
      const then = this.SUBRULE(this.expression);
      this.CONSUME(mark[':']);
      const otherwise = this.SUBRULE2(this.expression);
      return { kind: 'conditional', condition, then, otherwise, span: this.since(first) };
    });
    this.expressionDepth--;
    return conditional ?? condition;
  });

  private operand = this.RULE('operand', (): Expression => {
    const first = this.LA(1);
    const span = this.spanOf(first);
    return this.OR<Expression>({
      ERR_MSG: 'a value',
      DEF: [
        {
          ALT: () => {
            const operator = this.operator(Prefix);
            return { kind: 'unary', operator, operand: this.SUBRULE(this.operand), span: this.since(first) };
          },
        },
        {
          ALT: () => {
            this.CONSUME(mark['(']);
            const inner = this.SUBRULE(this.expression);
            this.CONSUME(mark[')']);
            return { ...inner, span: this.since(first) };
          },
        },
        {
          ALT: () => {
            this.CONSUME(Numeral);
            return { kind: 'literal', value: this.ACTION(() => readNumeral(first.image, span)), span };
          },
        },
        {
          ALT: () => {
            this.CONSUME(Text);
            return { kind: 'literal', value: this.ACTION(() => readString(first.image, span)), span };
          },
        },
        { ALT: () => this.SUBRULE(this.nameOrCall) },
      ],
    });
  });

  private nameOrCall = this.RULE('nameOrCall', (): Expression => {
    const first = this.LA(1);
    const callee = this.SUBRULE(this.name);
    const call = this.OPTION((): Expression => {
      this.CONSUME(mark['(']);
      const operands: Expression[] = [];
      const chain = this.OPTION2({
        GATE: () => callee.text === 'latency',
        DEF: () => this.SUBRULE(this.references),
      });
      this.MANY_SEP({ SEP: mark[','], DEF: () => operands.push(this.SUBRULE(this.expression)) });
      this.CONSUME(mark[')']);
      const span = this.since(first);
      return chain && operands.length === 0
        ? { kind: 'latency', chain, span }
        : { kind: 'call', callee, operands, span };
    });
    if (call) return call;
    const { text, span } = callee;
    return text === 'true' || text === 'false'
      ? { kind: 'literal', value: text === 'true', span }
      : { kind: 'name', name: text, span };
  });
}
