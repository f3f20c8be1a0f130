/** A sum of variables, by number, with their factors, plus a constant. */
export class Linear {
  constructor(
    readonly terms = new Map<number, number>(),
    public constant = 0,
  ) {}

  static of(...variables: (number | undefined)[]): Linear {
    const linear = new Linear();
    for (const variable of variables) if (variable !== undefined) linear.add(variable);
    return linear;
  }

  static sum(parts: Iterable<Linear>): Linear {
    const total = new Linear();
    for (const part of parts) total.include(part);
    return total;
  }

  add(variable: number, factor = 1): this {
    const total = (this.terms.get(variable) ?? 0) + factor;
    if (total === 0) this.terms.delete(variable);
    else this.terms.set(variable, total);
    return this;
  }

  include(other: Linear, factor = 1): this {
    for (const [variable, own] of other.terms) this.add(variable, own * factor);
    this.constant += other.constant * factor;
    return this;
  }

  minus(other: Linear): Linear {
    return new Linear(new Map(this.terms), this.constant).include(other, -1);
  }

  valueIn(values: readonly number[]): number {
    let total = this.constant;
    for (const [variable, factor] of this.terms) total += factor * (values[variable] ?? 0);
    return total;
  }
}

export interface Term {
  variable: number;
  factor: number;
}

export interface Constraint {
  terms: Term[];
  lower: number;
  upper: number;
}

/** An integer program: minimize the cost of variables that are at least 0. All numbers are integers, and no cost is negative. */
export class Program {
  readonly costs: number[] = [];
  readonly uppers: number[] = [];
  /** Variables that weaken the relaxation and that no solution needs; a first solution is sought without them. */
  readonly optional = new Set<number>();
  readonly constraints: Constraint[] = [];

  variable(cost: number, upper = Infinity): number {
    this.uppers.push(upper);
    return this.costs.push(cost) - 1;
  }

  require({ terms, constant }: Linear, relation: '<=' | '==' | '>=', bound = 0): void {
    const rest = bound - constant;
    this.constraints.push({
      terms: Array.from(terms, ([variable, factor]) => ({ variable, factor })),
      lower: relation === '<=' ? -Infinity : rest,
      upper: relation === '>=' ? Infinity : rest,
    });
  }
}
