import { type Code, SEVERITIES } from './codes.js';
import type { Span } from './source.js';

export interface Note {
  span: Span;
  message: string;
}

export interface Details {
  hint?: string | undefined;
  notes?: Note[];
}

export interface Diagnostic extends Details {
  severity: 'error' | 'warning';
  code: Code;
  span: Span;
  message: string;
  /** How often the same place gave this diagnostic again, as in a loop. */
  repeats: number;
}

function diagnostic(code: Code, span: Span, message: string, details: Details): Diagnostic {
  return { severity: SEVERITIES[code], code, span, message, ...details, repeats: 0 };
}

/** Ends the current statement or pass. Without a diagnostic, the cause has been reported already. */
export class Refusal extends Error {
  constructor(readonly diagnostic: Diagnostic | null = null) {
    super(diagnostic?.message ?? 'follows from an earlier error');
  }
}

export function refuse(code: Code, span: Span, message: string, details: Details = {}): never {
  throw new Refusal(diagnostic(code, span, message, details));
}

export class Diagnostics {
  readonly all: Diagnostic[] = [];
  /** Counts repeats and knock-on refusals too, so a caller can tell whether a step of its own failed. */
  failures = 0;
  private readonly byPlace = new Map<string, Diagnostic>();

  report(code: Code, span: Span, message: string, details: Details = {}): void {
    this.add(diagnostic(code, span, message, details));
  }

  add(entry: Diagnostic): void {
    if (entry.severity === 'error') this.failures++;
    const place = `${entry.code} ${entry.span.start} ${entry.span.file.path}`;
    const first = this.byPlace.get(place);
    if (first) {
      first.repeats += 1 + entry.repeats;
    } else {
      this.byPlace.set(place, entry);
      this.all.push(entry);
    }
  }

  /** Runs one step; a refusal is recorded and gives undefined, so that the next step can still run. */
  attempt<T>(step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      // Past a limit, going on would only spend more of what the limit protects.
      if (error instanceof Refusal && error.diagnostic?.code === 'limit-exceeded') throw error;
      this.absorb(error);
      return undefined;
    }
  }

  /** Records a caught refusal, and rethrows anything else. */
  absorb(error: unknown): void {
    if (!(error instanceof Refusal)) throw error;
    if (error.diagnostic) this.add(error.diagnostic);
    else this.failures++;
  }
}

/** A mistake in how the compiler was called, which has no place in a file. */
export class UsageError extends Error {}
