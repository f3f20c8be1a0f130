import type { Binding, Declared, Expression, LinkEnd, Reference, Setting, Use } from '../../syntax/tree.js';
import { ExpressionGrammar } from './expression-grammar.js';
import { keyword, mark, Word } from './tokens.js';

/** The grammar of the parts that several statements share. */
export abstract class ClauseGrammar extends ExpressionGrammar {
  private bracketed = this.RULE('bracketed', (): Expression => {
    this.CONSUME(mark['[']);
    const inner = this.SUBRULE(this.expression);
    this.CONSUME(mark[']']);
    return inner;
  });

  protected declared = this.RULE('declared', (): Declared => {
    const declared: Declared = { name: this.SUBRULE(this.name), dimensions: [] };
    this.MANY(() => declared.dimensions.push(this.SUBRULE(this.bracketed)));
    return declared;
  });

  protected assigned = this.RULE('assigned', (): Expression => {
    this.CONSUME(mark['=']);
    return this.SUBRULE(this.expression);
  });

  protected setting = this.RULE('setting', (): Setting => ({
    name: this.SUBRULE(this.name),
    value: this.OPTION(() => this.SUBRULE(this.assigned)) ?? null,
  }));

  private settings = this.RULE('settings', (): Setting[] => {
    const settings = [this.SUBRULE(this.setting)];
    this.MANY(() => {
      this.CONSUME(mark[',']);
      this.OPTION(() => settings.push(this.SUBRULE2(this.setting)));
    });
    return settings;
  });

  protected withClause = this.RULE('withClause', (): Setting[] => {
    const settings = this.OPTION(() => {
      this.CONSUME(keyword.with);
      return this.SUBRULE(this.settings);
    });
    return settings ?? [];
  });

  protected onClause = this.RULE('onClause', (): Reference | null => {
    const clock = this.OPTION(() => {
      this.CONSUME(keyword.on);
      return this.SUBRULE(this.reference);
    });
    return clock ?? null;
  });

  protected use = this.RULE('use', (): Use => {
    const use: Use = { name: this.SUBRULE(this.name), settings: [] };
    this.OPTION(() => {
      this.CONSUME(mark['(']);
      use.settings = this.OPTION2(() => this.SUBRULE(this.settings)) ?? [];
      this.CONSUME(mark[')']);
    });
    return use;
  });

  protected arrow = this.RULE('arrow', (): { from: Reference; to: Reference } => {
    const from = this.SUBRULE(this.reference);
    this.CONSUME(mark['->']);
    return { from, to: this.SUBRULE2(this.reference) };
  });

  protected linkEnd = this.RULE('linkEnd', (): LinkEnd => {
    const reference = this.SUBRULE(this.reference);
    const address = this.OPTION(() => {
      this.CONSUME(mark['@']);
      return this.SUBRULE(this.interval);
    });
    return { reference, address: address ?? null };
  });

  protected binding = this.RULE('binding', (): Binding => {
    const tag = this.OPTION({
      GATE: () => this.ahead(2, mark[':']),
      DEF: () => {
        const name = this.SUBRULE(this.name);
        this.CONSUME(mark[':']);
        return name;
      },
    });
    const port = this.OPTION2({
      GATE: () => this.ahead(1, Word) && !(this.ahead(1, keyword.low) && this.ahead(2, mark[';'])),
      DEF: () => this.SUBRULE2(this.name),
    });
    const width = this.OPTION3(() => this.SUBRULE(this.bracketed));
    const slice = this.OPTION4(() => {
      this.CONSUME(keyword.at);
      const offset = this.SUBRULE(this.expression);
      const portWidth = this.OPTION5(() => {
        this.CONSUME(keyword.of);
        return this.SUBRULE2(this.expression);
      });
      return { offset, portWidth: portWidth ?? null };
    });
    const low = this.OPTION6(() => this.CONSUME(keyword.low)) !== undefined;
    return { tag: tag ?? null, port: port ?? null, width: width ?? null, slice: slice ?? null, low };
  });
}
