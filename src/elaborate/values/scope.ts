import { Refusal, refuse } from '../../diagnostics/diagnostic.js';
import { Spending } from '../../diagnostics/limits.js';
import type { Span } from '../../diagnostics/source.js';
import { suggest } from '../../diagnostics/suggest.js';
import type { Name } from '../../syntax/tree.js';
import type { Bindings, Value } from './value.js';

interface Entry {
  /** Undefined if its definition was refused. */
  value: Value | undefined;
  varies: boolean;
  position: number;
  span: Span;
}

export function refuseDuplicate(name: string, span: Span, first: Span, hint?: string): never {
  return refuse('duplicate-name', span, `\`${name}\` is declared twice`, {
    hint,
    notes:
      first.start === span.start && first.file === span.file
        ? []
        : [{ span: first, message: 'first declared here' }],
  });
}

/** The constants of a block and of the blocks around it. */
export class Scope implements Bindings {
  constructor(
    private readonly outer: Scope | null = null,
    private readonly entries = new Map<string, Entry>(),
    private readonly visible = Infinity,
    readonly spending: Spending = outer?.spending ?? new Spending(),
  ) {}

  inner(): Scope {
    return new Scope(this.snapshot());
  }

  /** A view that later definitions leave as it is. */
  snapshot(): Scope {
    return new Scope(this.outer, this.entries, Math.min(this.visible, this.entries.size), this.spending);
  }

  /** A view of the whole block, with what is defined further down. */
  whole(): Scope {
    return new Scope(this.outer?.whole(), this.entries, Infinity, this.spending);
  }

  define({ text, span }: Name, value: Value | undefined, varies = false): void {
    const first = this.entries.get(text);
    if (first) refuseDuplicate(text, span, first.span);
    this.entries.set(text, { value, varies, position: this.entries.size, span });
  }

  private find(name: string): Entry | undefined {
    const entry = this.entries.get(name);
    return entry && entry.position < this.visible ? entry : this.outer?.find(name);
  }

  private names(): string[] {
    return [...[...this.entries.keys()].slice(0, this.visible), ...(this.outer?.names() ?? [])];
  }

  lookup(name: string, span: Span): Value {
    const entry = this.find(name);
    if (!entry)
      refuse('unknown-name', span, `there is no constant or parameter \`${name}\``, {
        hint: suggest(name, /^(true|false)$/i.test(name) ? ['true', 'false'] : this.names()),
      });
    if (entry.value === undefined) throw new Refusal();
    return entry.value;
  }

  has(name: string): boolean {
    return this.find(name) !== undefined;
  }

  varies(name: string): boolean {
    return this.find(name)?.varies ?? false;
  }
}
